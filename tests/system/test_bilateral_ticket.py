"""The order ticket's terms for the CIMD OTF, in Chromium."""

import json

import pytest
from playwright.sync_api import expect

from tests.system.test_trading_screen import SET_CLOCK, fill_ticket, signed_in_page

pytestmark = pytest.mark.system

POWER = "Spanish Baseload 2703"
OPEN_VENUE = """
import json
from tests.trading.bilateral import POWER, Participant, switch_segment
from trading.algorithms.register import register
from trading.instruments.interest import include
switch_segment(None, "cimd", True, "Opening")
include(None, POWER, "A call")
register(None, "SLICE-1", "Slicer", "Splits an order over the day.")
user = Participant("Ana").user
user.set_password("a test password"); user.save()
print(json.dumps(user.username))
"""


def test_a_trader_enters_a_dated_order_and_a_minimum_volume(instance, program):
    username = json.loads(instance.evaluate(SET_CLOCK % "10:00" + OPEN_VENUE))
    instance.start()
    with signed_in_page(program("chromium"), instance.url, username) as page:
        page.wait_for_selector("#ticket")
        page.goto(f"/portal/trading/?product={POWER}")
        expect(page.locator("label[for=quantity]")).to_have_text("Quantity (MW)")
        fill_ticket(page, "10", "55.00")
        page.select_option("#validity", "date")
        page.fill("#last_day", "2026-11-10")
        page.select_option("#algorithm", "SLICE-1")
        page.click("#send")
        expect(page.locator("#open-orders [data-cell=terms]")).to_have_text("Until 2026-11-10 · SLICE-1")
        expect(page.locator("#open-orders [data-cell=numbers]")).to_contain_text(" · 1 · 1")

        page.select_option("#type", "minvol")
        fill_ticket(page, "10", "55.00")
        page.fill("#min_quantity", "11")
        page.click("#send")
        expect(page.locator("#ticket-outcome")).to_contain_text("section 5.1.1.2.1")
        page.fill("#min_quantity", "5")
        page.click("#send")
        expect(page.locator("#ticket-outcome")).to_contain_text("the rest was killed")
