"""A representative with two tabs open in Chromium, each for another agent."""

import json

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.system.test_trading_screen import MONTH, SET_CLOCK

pytestmark = pytest.mark.system

MAKE_DESK = """
from django.core.files.uploadedfile import SimpleUploadedFile
from agents.intermediaries import add_representative_entity, grant_power
from agents.users import add_user
from common import clock
from tests.factories import make_agent, make_eic
desk = add_representative_entity(None, "Example Desk", make_eic())
for name in "Example Ana", "Example Ben":
    grant_power(None, desk, make_agent(name), clock.today(), upload=SimpleUploadedFile("deed.pdf", b"%PDF-"))
add_user(None, desk, "desk", ["trader"], password="a test password")
"""
ORDERS = """
import json
from trading.models import Order
print(json.dumps(list(Order.objects.order_by("pk").values_list("quantity", "agent__name", "representative__name"))))
"""


def buy(tab, quantity):
    tab.bring_to_front()
    tab.locator("#quantity").fill(str(quantity))
    tab.locator("#price").fill("30")
    with tab.expect_response(lambda response: response.request.method == "POST") as answer:
        tab.locator("#send").click()
    assert answer.value.status == 201


def test_each_tab_sends_orders_for_the_agent_that_it_shows(instance, program):
    instance.evaluate(SET_CLOCK % "10:00" + MAKE_DESK)
    instance.start()
    with sync_playwright() as playwright:
        window = playwright.chromium.launch(executable_path=program("chromium")).new_context(base_url=instance.url)
        first, second = window.new_page(), window.new_page()
        first.goto(f"/portal/trading/?product={MONTH}")
        first.get_by_label("Username").fill("desk")
        first.get_by_label("Password").fill("a test password")
        first.keyboard.press("Enter")
        expect(first.locator(".switcher summary")).to_have_text("Acting for Example Ana", timeout=30_000)

        second.goto("/portal/")
        second.locator(".switcher summary").click()
        second.get_by_role("link", name="Example Ben").click()
        expect(second.locator(".switcher summary")).to_have_text("Acting for Example Ben", timeout=30_000)
        second.goto(f"/portal/trading/?product={MONTH}")

        buy(first, 10)
        buy(second, 20)
        first.reload()
        buy(first, 30)
    assert json.loads(instance.evaluate(ORDERS)) == [
        [10, "Example Ana", "Example Desk"],
        [20, "Example Ben", "Example Desk"],
        [30, "Example Ana", "Example Desk"],
    ]
