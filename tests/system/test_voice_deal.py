"""A voice deal in Chromium, from the indication to its deferred publication by a real worker."""

import re

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.system.harness import ROOT
from tests.system.servers import wait_for

pytestmark = pytest.mark.system

SET_CLOCK = f"""
import sys; sys.path.insert(0, {str(ROOT)!r})
from datetime import UTC, datetime, timedelta
from common.models import Instance
from tests.factories import market_time
offset = market_time("2026-11-03 %s") - datetime.now(UTC)
Instance.objects.update(clock_offset_microseconds=offset // timedelta(microseconds=1))
"""
PRODUCT = "French Peaks 2701"
PASSWORD = "a test password"
# 37 MW over January's 252 peak hours.
VOLUME = re.compile("9,?324")
SEED = f"""
from common.roles import StaffRole
from products.switching.switch import switch_segment
from tests.factories import make_agent, make_agent_user, make_staff
switch_segment(None, "cimd", True, "For the test")
make_agent("Example Ana", segments=["cimd"])
seller = make_agent_user(make_agent("Example Ben", segments=["cimd"]))
for name, user in ("dealer", make_staff(StaffRole.OPERATIONS)), ("ben", seller):
    user.username = name; user.set_password({PASSWORD!r}); user.save()
"""
MOVE_CLOCK = """
from datetime import datetime
from common import clock, clock_moves
clock_moves.move_to(None, datetime.fromisoformat("%s").replace(tzinfo=clock.MARKET_ZONE))
"""
PUBLISH_NOW = """
from reporting.transparency import trades
trades.publish_due()
"""


def sign_in(page, path, username):
    page.goto(path)
    page.get_by_label("Username").fill(username)
    page.locator("[name=password]").fill(PASSWORD)
    page.keyboard.press("Enter")
    page.wait_for_url(lambda url: "next=" not in url)


def decide(page, button, **fields):
    for name, text in (fields | {"reason": "The book is empty"}).items():
        page.locator(f"#id_{name}").fill(text)
    page.get_by_role("button", name=button).click()
    page.wait_for_url("**/desk/")


def test_a_voice_deal_from_indication_to_deferred_publication(instance, program):
    instance.evaluate(SET_CLOCK % "10:00" + SEED)
    instance.start()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium"))
        dealer, ben, public = (browser.new_page(base_url=instance.url) for _ in range(3))
        sign_in(dealer, "/admin/trading/clientorder/desk/", "dealer")
        dealer.get_by_role("link", name="Take an order").click()
        dealer.locator("#id_agent").select_option(label="Example Ana")
        dealer.locator("#id_side").select_option("buy")
        decide(dealer, "Take an order", product=PRODUCT, quantity="37", price="93", conversation="Chat 1")
        dealer.get_by_role("link", name="Indicate").click()
        dealer.get_by_label("Send to all participants").check()
        decide(dealer, "Send an indication", price="92")

        sign_in(ben, "/portal/voice/", "ben")
        expect(ben.get_by_role("row").filter(has_text=PRODUCT)).to_contain_text("92.00")
        expect(ben.locator("body")).not_to_contain_text("Example Ana")
        ben.get_by_role("link", name="Answer").click()
        ben.get_by_label("Price").fill("92.45")
        ben.get_by_role("button", name="Send the answer").click()

        # The answer reaches the desk without a reload.
        dealer.get_by_role("link", name="Take as an order").click()
        decide(dealer, "Take an order", conversation="Chat 2")
        for order in ("Client order 1", "Client order 2"):
            dealer.get_by_label(order).check()
        dealer.get_by_role("button", name="Match the ticked orders").click()
        decide(dealer, "Book the application", price="92.45")
        expect(dealer.get_by_role("row").filter(has_text="No liquid market")).to_contain_text("92.45")
        ben.reload()
        expect(ben.locator("body")).to_contain_text("Sold 37 at 92.45 to Example Ana")

        published = public.get_by_role("row").filter(has_text=PRODUCT)

        def shows(text):
            public.goto("/transparency/?day=2026-11-03")
            return published.filter(has_text=text).count()

        def worker_publishes(text, at):
            instance.evaluate(MOVE_CLOCK % at)
            wait_for(lambda: shows(text), f"“{text}” to be published", seconds=120)

        instance.evaluate(MOVE_CLOCK % "2026-11-04 19:00" + PUBLISH_NOW)
        assert not shows(PRODUCT)
        worker_publishes("92.45", at="2026-11-05 18:59")
        expect(published).to_contain_text("Deferred")
        assert not shows(VOLUME)
        worker_publishes(VOLUME, at="2026-12-02 08:59")
        expect(public.locator("body")).not_to_contain_text("Example Ana")
