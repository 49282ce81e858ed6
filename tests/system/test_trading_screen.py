"""The trading screen in Chromium. The tests share one instance; each has an agent and a contract of its own."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.factories import market_time

pytestmark = pytest.mark.system

ADD_CAST = "import django; django.setup(); from tests.system.screen_cast import add_cast; print(add_cast())"
POWER = "Spanish Baseload 2703"


@pytest.fixture(scope="module")
def cast(demo):
    return json.loads(demo.python("-c", ADD_CAST))


class Market:
    """One contract on the day after the demo's, when its book is empty."""

    def __init__(self, demo, cast, visit, product, time, day):
        self.demo, self.cast, self.visit, self.product, self.day = demo, cast, visit, product, day
        self.move_to(time)

    def move_to(self, time):
        self.demo.set_clock(market_time(f"{self.day} {time}"))

    def order(self, side, quantity, price, by="Rival", **terms):
        order = {"product": self.product, "side": side, "quantity": quantity, "price": price, "confirm": True, **terms}
        status, answer = self.demo.request("POST", "/api/v1/orders/", order, self.cast[by]["token"])
        assert status == 201, answer

    def screen_of(self, name, product=None, **options):
        path = f"/portal/trading/?product={product or self.product}"
        # Painting the flashes without a graphics card is costly.
        page = self.visit(self.demo, self.cast[name], path, reduced_motion="reduce", **options)
        expect(page.locator("#send")).to_be_enabled()
        return page


@pytest.fixture
def market_in(demo, cast, visit):
    return lambda product, time="10:00", day="2026-12-23": Market(demo, cast, visit, product, time, day)


def fill_ticket(page, quantity, price):
    page.fill("#quantity", quantity)
    page.fill("#price", price)


def test_a_trader_works_through_the_auction_and_the_continuous_market(market_in, visit):
    visit.allow(r"status of 400.*/orders/|ERR_FAILED.*/orders/")
    market = market_in("GMES 2702", "09:00")
    market.order("sell", 4, "30.00")
    page = market.screen_of("Auction")
    orders, sells = page.locator("#open-orders tbody tr"), page.locator("#sells tbody tr")
    outcome = page.locator("#ticket-outcome")

    # The auction shows that there are orders, but not whose or which.
    expect(page.locator("#book-note")).to_contain_text("orders have been entered")
    expect(sells).to_have_count(0)
    expect(page.locator("#contracts [aria-current=true] [data-cell=ask]")).to_have_text("–")
    expect(page.locator("#book-countdown")).to_have_text(re.compile(r"0:(30|29|28):\d\d"))
    fill_ticket(page, "10", "30,005")
    page.click("#send")
    expect(outcome).to_contain_text(re.compile("multiple of the tick.*Correct the price"))
    expect(page.locator("#price[aria-invalid=true]")).to_be_focused()
    fill_ticket(page, "10", "30,00")
    page.dblclick("#send")
    expect(outcome).to_contain_text("Order accepted")
    expect(orders).to_have_count(1)

    # The market moves on, and what is being typed stays.
    fill_ticket(page, "7", "29.")
    market.move_to("10:00")
    market.order("sell", 5, "31.00")
    expect(sells).to_contain_text(["31.00"])
    expect(page.locator("#buys tbody tr")).to_contain_text(["Yours"])
    expect(page.locator("#own-trades tbody td")).to_contain_text(["GMES 2702", "Buy", "30.00", "4", "112", "Auction"])
    expect(page.locator("#announcer")).to_have_text("Traded: Buy 4 of GMES 2702 at 30.00.")
    expect(page.locator("#price")).to_have_value("29.")
    expect(page.locator("#price")).to_be_focused()
    expect(page.locator("body")).not_to_contain_text("Example Rival")

    orders.get_by_role("button", name="Modify").click()
    page.get_by_label("New price").fill("31")
    page.get_by_role("button", name="Modify the order").click()
    expect(page.locator("#own-trades tbody tr")).to_have_count(2)
    expect(page.locator("#positions tbody td")).to_have_text(["GMES 2702", "+9", "+9"])
    page.get_by_label("Latest trades", exact=True).check()
    expect(page.locator("#chart")).to_have_accessible_name(re.compile("lowest 30.00, highest 31.00, latest 31.00"))
    orders.get_by_role("button", name="Withdraw").click()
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


def test_the_ticket_takes_every_type_and_the_controls_clear_the_book(market_in, visit):
    visit.allow(r"status of 400.*/orders/")
    market = market_in("GMES 2703", "09:00")
    market.order("buy", 1, "28.00", validity="auction")
    page = market.screen_of("Types")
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
    market.move_to("10:00")
    market.order("sell", 5, "30.00")
    market.order("sell", 8, "30.50", type="aon")
    expect(page.locator("#validity-problem")).to_be_visible()
    expect(page.locator("#validity")).to_have_value("auction")

    # Direct selection passes over the better price.
    page.locator("#sells tbody tr", has_text="All or none").click()
    page.click("#send")
    expect(page.locator("#own-trades tbody td")).to_contain_text(["Buy", "30.50", "8"])
    expect(page.locator("#type")).to_have_value("limit")

    send("Fill or kill", ": 0 traded", quantity="6", price="30")
    send("Market", "Buy 2 of GMES 2703 at market. Status: Filled", quantity="2")
    send("Fill and kill", ": 3 traded", quantity="6", price="30")
    send("All or none", "Buy 7 of", quantity="7", price="29")
    send("Iceberg", "Buy 50 of", quantity="50", price="29,50", peak="10", step="0,05")
    expect(orders).to_contain_text(["Iceberg, peak 10", "All or none"])
    expect(page.locator("#buys tbody tr").first.locator("td")).to_contain_text(["10", "10", "29.50"])

    orders.first.get_by_role("button", name="Modify").click()
    page.get_by_label("New peak").fill("20")
    page.get_by_role("button", name="Modify the order").click()
    expect(orders.first).to_contain_text("peak 20")

    # More than 5 € from the last trade: nothing goes in until it is confirmed.
    page.select_option("#type", label="Simple")
    fill_ticket(page, "4", "35.50")
    page.dblclick("#send")
    expect(page.locator("#notice")).to_contain_text("notice limit")
    page.get_by_role("button", name="Do not send").click()
    expect(outcome).to_contain_text("notice limit")
    expect(orders).to_have_count(2)
    page.click("#send")
    page.get_by_role("button", name="Confirm and send").click()
    expect(orders).to_have_count(3)
    orders.first.get_by_role("button", name="Modify").click()
    page.get_by_label("New price").fill("35.60")
    page.get_by_role("button", name="Modify the order").click()
    page.get_by_role("button", name="Confirm and send").click()
    expect(orders.first).to_contain_text("35.60")

    page.get_by_role("button", name="Cancel all").click()
    page.get_by_role("button", name="Cancel these orders").click()
    expect(page.locator("#orders-outcome")).to_contain_text("Orders cancelled: 3")
    expect(orders).to_have_count(0)

    send("Simple", "Buy 9 of", quantity="9", price="29")
    page.get_by_role("link", name="Kill switch").click()
    page.get_by_role("button", name="Withdraw all orders and stop trading").click()
    expect(page.get_by_role("main")).to_contain_text("Orders withdrawn: 1")
    page.goto("/portal/trading/")
    expect(page.locator("#stopped")).to_contain_text("kill switch is pulled")
    expect(page.locator("#messages tbody tr").first).to_contain_text("Your kill switch was pulled")


def test_the_keyboard_alone_finds_a_contract_trades_and_withdraws(market_in):
    market = market_in("GQES 27Q2")
    market.order("sell", 20, "30.10")
    market.order("sell", 15, "30.20")
    page = market.screen_of("Keys", "GYES 28", viewport={"width": 1360, "height": 850})
    keys, orders = page.keyboard, page.locator("#open-orders tbody tr")
    for panel in page.locator(".panel").all():
        expect(panel).to_be_in_viewport(ratio=1)

    keys.type("/gqes 27q")
    expect(page.locator("#contracts tbody button")).to_have_text([f"GQES 27Q{n}" for n in (1, 2, 3, 4)])
    keys.press("Enter")
    keys.press("ArrowDown")
    expect(page.locator("#book-title")).to_have_text("GQES 27Q2")
    expect(page.locator("#sells [data-cell=cumulative]")).to_have_text(["20", "35"])

    # 10 MWh/d over 91 days at 30.10, and the demo's fee of 0.01 €/MWh.
    keys.type("b10")
    expect(page.locator("#estimate dd")).to_have_text(["910 MWh", "€27,391.00", "€9.10"])
    keys.press("Enter")
    keys.press("Enter")
    expect(page.locator("#own-trades tbody td")).to_contain_text(["Buy", "30.10", "10"])

    keys.type("s5")
    for key in "Tab", "Shift+ArrowUp", "Shift+ArrowUp", "ArrowDown", "Enter":
        keys.press(key)
    expect(orders.locator("td")).to_contain_text(["GQES 27Q2", "Sell", "30.29", "5"])
    for key in "o", "Tab", "Enter":
        keys.press(key)
    expect(orders).to_have_count(0)
    expect(page.locator("#orders-rows")).to_be_focused()
    expect(page.locator("#own-trades tbody tr")).to_have_count(1)

    # A market order is valued against the depth: 10 at 30.10 and 5 at 30.20.
    keys.type("b15")
    page.select_option("#type", "market")
    expect(page.locator("#ticket-value")).to_have_text("about €41,132.00")
    page.get_by_label("Shortcuts").uncheck()
    keys.press("s")
    expect(page.locator("#send")).to_have_text("Buy GQES 27Q2 at market")


def test_a_spanish_phone_trades_a_price_clicked_in_the_grid(market_in):
    market = market_in("GQES 27Q3")
    market.order("buy", 30, "29.50")
    page = market.screen_of("Spanish", "GYES 28", locale="es", viewport={"width": 390, "height": 800})
    page.locator("#contracts tr", has_text="GQES 27Q3").get_by_text("29,50").click()
    expect(page.locator("#price")).to_have_value("29,50")
    expect(page.locator("#estimate dd")).to_have_text(["2.760 MWh", "81.420,00 €", "27,60 €"])

    # A thousands separator must not turn a thousand into one.
    page.fill("#quantity", "1.000")
    page.click("#send")
    expect(page.locator("#quantity:invalid")).to_be_focused()
    page.fill("#quantity", "30")
    page.click("#send")
    expect(page.locator("#own-trades [data-cell=price]")).to_have_text(["29,50"])
    expect(page.locator("#positions [data-cell=today]")).to_have_text("-30")
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_lost_connection_stops_new_orders_and_keeps_the_ticket(market_in, visit):
    visit.allow(r"ERR_INTERNET_DISCONNECTED")
    market = market_in("GQES 27Q4")
    market.order("sell", 5, "31.50")
    page = market.screen_of("Offline")
    fill_ticket(page, "7", "31.")
    page.context.set_offline(True)
    expect(page.locator("#connection")).to_contain_text("Disconnected since 10:0")
    expect(page.locator("#send")).to_be_disabled()

    market.order("sell", 5, "31.40")
    page.context.set_offline(False)
    expect(page.locator("#sells [data-cell=price]")).to_have_text(["31.40", "31.50"])
    expect(page.locator("#connection")).to_be_hidden()
    expect(page.locator("#send")).to_be_enabled()
    expect(page.locator("#price")).to_have_value("31.")

    page.context.clear_cookies()
    expect(page.locator("#connection")).to_contain_text("no longer signed in")


def test_the_bilateral_ticket_has_its_own_terms_and_shows_credit(market_in, visit):
    visit.allow(r"status of 400.*/orders/")
    market = market_in(POWER, day="2026-12-22")
    market.order("sell", 10, "56.00", by="Barred")
    page = market.screen_of("Power")
    barred = page.locator("#sells tbody tr", has_text="56.00")
    expect(barred).to_contain_text("No credit")
    expect(page.locator("#contracts [aria-current=true] [data-cell=ask]")).not_to_have_text("56.00")
    barred.click()
    expect(page.locator("#price")).to_have_value("")

    expect(page.locator("label[for=quantity]")).to_have_text("Quantity (MW)")
    fill_ticket(page, "10", "55.00")
    page.select_option("#validity", "date")
    page.fill("#last_day", "2026-12-29")
    page.select_option("#algorithm", "TEST-1")
    page.click("#send")
    expect(page.locator("#open-orders [data-cell=terms]")).to_have_text("Until 2026-12-29 · TEST-1")
    expect(page.locator("#open-orders [data-cell=numbers]")).to_have_text(re.compile(r"\d+ · 1 · \d+"))

    page.select_option("#type", "minvol")
    fill_ticket(page, "10", "55.00")
    page.fill("#min_quantity", "11")
    page.click("#send")
    expect(page.locator("#ticket-outcome")).to_contain_text("section 5.1.1.2.1")
    page.fill("#min_quantity", "5")
    page.click("#send")
    expect(page.locator("#ticket-outcome")).to_contain_text("the rest was killed")


def test_each_tab_sends_orders_for_the_agent_that_it_shows(market_in):
    def buy(tab, quantity):
        tab.bring_to_front()
        expect(tab.locator("#send")).to_be_enabled()
        fill_ticket(tab, quantity, "30")
        tab.click("#send")
        expect(tab.locator("#ticket-outcome")).to_contain_text("Order accepted")

    first = market_in("GSES 27S").screen_of("Desk")
    expect(first.locator(".switcher summary")).to_have_text("Acting for Example Ana")
    second = first.context.new_page()
    second.goto("/portal/trades/")
    second.locator(".switcher summary").click()
    second.locator(".switcher").get_by_role("link", name="Example Ben").click()
    expect(second.locator(".switcher summary")).to_have_text("Acting for Example Ben")
    second.goto("/portal/trading/?product=GSES 27S")

    buy(first, "10")
    buy(second, "20")
    first.reload()
    buy(first, "30")
    for tab, quantities in (first, ["30", "10"]), (second, ["20"]):
        expect(tab.locator("#open-orders [data-cell=quantity]")).to_have_text(quantities)
        agent = tab.locator(".switcher").get_attribute("data-acting-for")
        orders = tab.request.get("/api/v1/orders/", headers={"X-Agent": agent}).json()["results"]
        assert [(str(each["quantity"]), bool(each["representative"])) for each in orders] == [
            (quantity, True) for quantity in quantities
        ]
