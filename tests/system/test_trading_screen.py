"""The trading screen in Chromium, against a real instance."""

import json
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.system.harness import ROOT

pytestmark = pytest.mark.system

MONTH = "GMES 2702"
SET_CLOCK = f"""
import sys; sys.path.insert(0, {str(ROOT)!r})
from datetime import UTC, datetime, timedelta
from common.models import Instance
from tests.factories import market_time
offset = market_time("2026-11-03 %s") - datetime.now(UTC)
Instance.objects.update(clock_offset_microseconds=offset // timedelta(microseconds=1))
"""
MAKE_TRADERS = """
import json
from agents.tokens import issue_token
from tests.factories import make_agent, make_agent_user
user, rival = make_agent_user(make_agent(), "trader", "risk_officer"), make_agent("Example Rival, S.A.")
user.set_password("a test password"); user.save()
print(json.dumps([user.username, issue_token(None, make_agent_user(rival), rival)]))
"""


@contextmanager
def signed_in_page(chromium, url, username):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(base_url=url)
        errors = []
        page.on("pageerror", lambda error: errors.append(error))
        page.goto(f"/portal/trading/?product={MONTH}")
        page.get_by_label("Username").fill(username)
        page.get_by_label("Password").fill("a test password")
        page.keyboard.press("Enter")
        yield page
        assert errors == []


def fill_ticket(page, quantity, price):
    page.fill("#quantity", quantity)
    page.fill("#price", price)


def test_a_trader_works_through_the_auction_and_the_continuous_market(instance, program):
    username, rival = json.loads(instance.evaluate(SET_CLOCK % "09:00" + MAKE_TRADERS))
    instance.start()

    def rival_sells(quantity, price):
        order = {"product": MONTH, "side": "sell", "quantity": quantity, "price": price}
        assert instance.request("POST", "/api/v1/orders/", order, rival)[0] == 201

    rival_sells(4, "30.00")
    with signed_in_page(program("chromium"), instance.url, username) as page:
        orders, sells = page.locator("#open-orders tbody tr"), page.locator("#sells tbody tr")
        outcome = page.locator("#ticket-outcome")

        # The auction shows that there are orders, but not whose or which.
        expect(page.locator("#book-note")).to_contain_text("orders have been entered")
        expect(sells).to_have_count(0)
        fill_ticket(page, "10", "30,005")
        page.click("#send")
        expect(outcome).to_contain_text("multiple of the tick")
        fill_ticket(page, "10", "30,00")
        page.dblclick("#send")
        expect(outcome).to_contain_text("Order accepted")
        expect(orders).to_have_count(1)

        # The market moves on, and what is being typed stays.
        fill_ticket(page, "7", "29.")
        instance.evaluate(SET_CLOCK % "10:00")
        rival_sells(5, "31.00")
        expect(sells).to_contain_text(["31.00"])
        expect(page.locator("#own-trades tbody td")).to_contain_text([MONTH, "Buy", "30.00", "4", "112", "Auction"])
        expect(page.locator("#price")).to_have_value("29.")
        expect(page.locator("#price")).to_be_focused()
        expect(page.locator("body")).not_to_contain_text("Example Rival")

        page.get_by_role("button", name="Modify", exact=True).click()
        page.get_by_label("New price").fill("31")
        page.get_by_role("button", name="Modify the order").click()
        expect(page.locator("#own-trades tbody tr")).to_have_count(2)
        page.get_by_role("button", name="Withdraw").click()
        expect(page.locator("#orders-outcome")).to_contain_text("9 of it had traded")
        expect(orders).to_have_count(0)

        # An order whose answer is lost is sent again, and is still one order.
        page.route("**/orders/", lambda route: (route.fetch(), route.abort()), times=1)
        fill_ticket(page, "3", "28")
        page.click("#send")
        expect(outcome).to_contain_text("did not answer")
        page.click("#send")
        expect(outcome).to_contain_text("Order accepted")
        assert len(page.request.get("/api/v1/orders/").json()["results"]) == 2

        instance.stop()
        expect(page.locator("#connection")).to_contain_text("Disconnected")


def test_the_ticket_takes_every_type_and_the_controls_clear_the_book(instance, program):
    username, rival = json.loads(instance.evaluate(SET_CLOCK % "09:00" + MAKE_TRADERS))
    instance.start()

    def rival_sells(quantity, price, **terms):
        order = {"product": MONTH, "side": "sell", "quantity": quantity, "price": price, "confirm": True, **terms}
        assert instance.request("POST", "/api/v1/orders/", order, rival)[0] == 201

    with signed_in_page(program("chromium"), instance.url, username) as page:
        orders, outcome = page.locator("#open-orders tbody tr"), page.locator("#ticket-outcome")

        def send(kind, answer, **fields):
            page.select_option("#type", label=kind)
            for name, text in fields.items():
                page.fill(f"#{name}", text)
            page.dblclick("#send")
            expect(outcome).to_contain_text(answer)

        # An auction takes simple orders only. A choice that it alone allows is marked afterwards, not changed.
        expect(page.locator("#type option:not([disabled])")).to_have_text(["Simple"])
        page.select_option("#validity", "auction")
        instance.evaluate(SET_CLOCK % "10:00")
        rival_sells(5, "30.00")
        rival_sells(8, "30.50", type="aon")
        expect(page.locator("#validity-problem")).to_be_visible()
        expect(page.locator("#validity")).to_have_value("auction")

        # Direct selection passes over the better price.
        page.locator("#sells tbody tr", has_text="All or none").click()
        page.click("#send")
        expect(page.locator("#own-trades tbody td")).to_contain_text(["Buy", "30.50", "8"])
        expect(page.locator("#type")).to_have_value("limit")

        send("Fill or kill", ": 0 traded", quantity="6", price="30")
        send("Market", "Buy 2 of GMES 2702 at market. Status: Filled", quantity="2")
        send("Fill and kill", ": 3 traded", quantity="6", price="30")
        send("All or none", "Buy 7 of", quantity="7", price="29")
        send("Iceberg", "Buy 50 of", quantity="50", price="29,50", peak="10", step="0,05")
        expect(orders).to_contain_text(["Iceberg, peak 10", "All or none"])
        expect(page.locator("#buys tbody tr").first.locator("td")).to_contain_text(["29.50", "10"])

        orders.first.get_by_role("button", name="Modify").click()
        page.get_by_label("New peak").fill("20")
        page.get_by_role("button", name="Modify the order").click()
        expect(orders.first).to_contain_text("peak 20")

        # More than 5 € from the last trade: nothing goes in until it is confirmed.
        page.select_option("#type", label="Simple")
        fill_ticket(page, "4", "20")
        page.dblclick("#send")
        expect(page.locator("#notice")).to_contain_text("notice limit")
        page.get_by_role("button", name="Do not send").click()
        expect(outcome).to_contain_text("notice limit")
        expect(orders).to_have_count(2)
        page.click("#send")
        page.get_by_role("button", name="Confirm and send").click()
        expect(orders).to_have_count(3)
        orders.first.get_by_role("button", name="Modify").click()
        page.get_by_label("New price").fill("19")
        page.get_by_role("button", name="Modify the order").click()
        page.get_by_role("button", name="Confirm and send").click()
        expect(orders.first).to_contain_text("19.00")

        page.get_by_role("button", name="Cancel all").click()
        page.get_by_role("button", name="Cancel these orders").click()
        expect(page.locator("#orders-outcome")).to_contain_text("Orders cancelled: 3")
        expect(orders).to_have_count(0)

        send("Simple", "Buy 9 of", quantity="9", price="29")
        page.get_by_role("link", name="Kill switch").click()
        page.get_by_role("button", name="Withdraw all orders and stop trading").click()
        expect(page.get_by_role("main")).to_contain_text("Orders withdrawn: 1")
        page.goto(f"/portal/trading/?product={MONTH}")
        expect(page.locator("#stopped")).to_contain_text("kill switch is pulled")
