import json
import random
import re
from contextlib import suppress
from decimal import Decimal

import pytest

from agents.messaging import Topic, tell
from common.errors import Refused
from tests.factories import api_client_for, make_agent_user, market_time
from tests.trading.conftest import MONTH
from trading.engine import commands
from trading.feed import collector
from trading.live_book import locked_book
from trading.models import Order, Trade
from trading.sessions import run_due_steps
from trading.trade_cancellation import cancel_trades

pytestmark = pytest.mark.usefixtures("continuous")

FEED = "/api/v1/feed/"
BOOK = f"/api/v1/books/{MONTH}/"


class Follower:
    """A client that keeps one book and its own orders as docs/feed.md says."""

    def __init__(self, trader, cursor=None):
        self.api, self.cursor, self.lines, self.orders = trader.api, cursor, {}, {}
        if cursor is None:
            snapshot = self.api.get(f"{FEED}snapshot/").json()
            self.cursor = snapshot["cursor"]
            for book in snapshot["books"]:
                if book["product"] == MONTH:
                    self.lines = {line["id"]: line for line in book["lines"]}
                    self.orders = {order["id"]: order for order in book["orders"]}

    def read(self, **query):
        events, more = [], True
        while more:
            page = self.api.get(FEED, {"cursor": self.cursor, **query}).json()
            self.cursor, more = page["cursor"], page["more"]
            events += [event for event in page["events"] if event["product"] in (MONTH, None)]
        for event in events:
            data = event["data"]
            if event["type"] == "order":
                self.orders[data["id"]] = data
            elif event["type"] == "book":
                if data["reset"]:
                    self.lines = {}
                for gone in data["removed"]:
                    del self.lines[gone]
                self.lines |= {line["id"]: line for line in data["lines"]}
        return events


def types(events):
    return [event["type"] for event in events]


def otc_trade(buyer, seller, contract):
    return Trade.objects.create(
        reference="OTC-1",
        contract=contract,
        time=market_time("2026-11-03 10:00"),
        day="2026-11-03",
        origin="otc",
        price=Decimal(31),
        quantity=5,
        volume_mwh=140,
        buyer=buyer.agent,
        buyer_portfolio=buyer.agent.portfolios.get(),
        seller=seller.agent,
        seller_portfolio=seller.agent.portfolios.get(),
    )


def act_at_random(rng, trader):
    price, quantity = f"30.{rng.randrange(5)}0", rng.randint(1, 40)
    if (own := list(Order.objects.filter(agent=trader.agent, status="open").order_by("pk"))) and rng.random() < 0.3:
        address = f"/api/v1/orders/{rng.choice(own).pk}/"
        trader.api.delete(address) if rng.random() < 0.4 else trader.api.patch(address, {"price": price})
        return
    iceberg = {"type": "iceberg", "peak": 10, "step": Decimal(rng.choice(["0", "0.05"]))}
    terms = rng.choice([{}, {"validity": "carry"}, {"type": "aon"}, {"type": "fak"}, iceberg])
    with suppress(Refused):
        trader.place(f"{rng.choice('BS')} {quantity + 10 * (terms is iceberg)}@{price}", **terms)


def test_a_client_that_follows_the_feed_has_the_real_book(ana, ben, cruz, set_clock, monkeypatch):
    monkeypatch.setattr(collector, "ROUND", 30)
    rng = random.Random(7)
    followers, compared = [Follower(ana, "start")], 0
    for moment in ["03 09:00", "03 10:00", "03 11:00", "03 12:00", "03 18:30", "04 09:00", "04 10:00"]:
        set_clock(f"2026-11-{moment}")
        for _ in range(25):
            act_at_random(rng, rng.choice([ana, ben, cruz]))
        book = ana.api.get(BOOK).json()
        real = [(line["id"], line["price"], line["quantity"]) for line in book["buys"] + book["sells"]]
        own = Order.objects.filter(agent=ana.agent, status="open")
        followers.append(Follower(ana))
        for follower in followers:
            follower.read(limit=17)
            rebuilt = [(line["id"], line["price"], line["quantity"]) for line in follower.lines.values()]
            assert sorted(rebuilt) == (sorted(real) if book["summary"]["book_visible"] else [])
            kept = {pk: order["quantity"] for pk, order in follower.orders.items() if order["status"] == "open"}
            assert kept == dict(own.values_list("pk", "quantity"))
            compared += len(rebuilt)
    assert compared > 50


def test_pages_of_any_size_give_the_same_events(ana, ben):
    ana.place("S 10@30")
    ben.place("B 4@30")
    tell(None, Topic.MARKET, "Hello")
    whole = Follower(ana, "start").read(limit=1000)
    assert types(whole)[-7:] == ["order", "book", "order", "trade", "market_trade", "book", "message"]
    assert Follower(ana, "start").read(limit=1) == whole
    assert types(Follower(ana, "start").read(market="false", limit=2)) == ["order", "order", "trade", "message"]


def test_without_a_cursor_the_feed_starts_now(ana):
    ana.place("S 10@30")
    now = ana.api.get(FEED).json()
    ana.place("S 5@31", ref="later")
    assert now["events"] == []
    [event] = Follower(ana, now["cursor"]).read(market="false")
    assert (event["data"]["ref"], event["data"]["change"], event["data"]["price"]) == ("later", "accepted", "31.00")


def test_an_outside_trade_and_its_cancellation_reach_the_parties_alone(ana, ben, cruz):
    contract = ana.place("S 1@30").contract
    party, stranger = Follower(ben), Follower(cruz)
    cancel_trades(None, [otc_trade(ana, ben, contract)], "evident error")
    trade, cancellation, message = party.read()
    assert types([trade, cancellation, message]) == ["trade", "trade_cancelled", "message"]
    assert (trade["data"]["side"], trade["data"]["origin"], trade["data"]["price"]) == ("sell", "otc", "31.00")
    assert "evident error" in message["data"]["text"]
    assert stranger.read() == party.read() == []


def test_the_market_learns_of_a_cancelled_trade_but_not_why(ana, ben, cruz):
    ana.place("S 1@30")
    ben.place("B 1@30")
    stranger = Follower(cruz)
    trade = Trade.objects.get()
    cancel_trades(None, [trade], "Ana mistyped")
    [event] = stranger.read()
    assert event["type"] == "market_trade_cancelled"
    assert event["data"] == {"id": trade.reference, "price": "30.00", "quantity": 1, "origin": "continuous"}


def test_a_cursor_serves_only_the_agent_that_got_it(ana, ben):
    for cursor in ["nonsense", ben.api.get(FEED).json()["cursor"], f"{ana.agent.pk}.999.0"]:
        response = ana.api.get(FEED, {"cursor": cursor})
        assert (response.status_code, response.json()["code"]) == (400, "bad_cursor")


@pytest.mark.parametrize("route", [FEED, f"{FEED}snapshot/", "/api/v1/activity/"])
def test_reading_needs_the_right(ana, route):
    assert api_client_for(make_agent_user(ana.agent, "invoices"), ana.agent).get(route).status_code == 403


def everything_shown_to(trader, client):
    client.force_login(trader.user)
    routes = [BOOK, "/api/v1/books/", f"{FEED}snapshot/", "/api/v1/activity/", "/api/v1/orders/", "/api/v1/trades/"]
    # The list of order types that the venue offers tells nothing about any order.
    shown = [re.sub(r'"order_types": \[.*?]', "", json.dumps(trader.api.get(route).json())) for route in routes]
    return " ".join([*shown, json.dumps(Follower(trader, "start").read()), client.get("/portal/activity/").text])


@pytest.mark.parametrize("interrupted", [False, True])
def test_an_auction_shows_others_only_the_indicator(ana, ben, set_clock, client, interrupted):
    set_clock("2026-11-03 09:00")
    run_due_steps()
    stranger = Follower(ben)
    book_id = ana.place("S 7771@33.33", ref="secret-ref").contract_id
    assert [(event["type"], event["data"]) for event in stranger.read()] == [("indicator", {"has_orders": True})]
    cursor = stranger.cursor
    ana.place("B 7772@22.22")
    assert (stranger.read(), stranger.cursor) == ([], cursor)
    if interrupted:
        with locked_book(book_id) as book:
            book.instruct(commands.Interrupt(), None)
    shown = everything_shown_to(ben, client)
    assert not [secret for secret in ["33.33", "22.22", ": 7771", "secret-ref", "Example Ana"] if secret in shown]


def test_no_door_shows_a_name_a_reference_or_an_iceberg(ana, ben, client):
    iceberg = ana.place("S 7777@30", type="iceberg", peak=100, ref="secret-ref")
    ben.place("B 150@30")
    shown = everything_shown_to(ben, client)
    assert '"quantity": 50' in shown
    secrets = [": 7777", ": 7627", "iceberg", '"peak": 1', "secret-ref", "Example Ana", str(iceberg.pk)]
    assert not [secret for secret in secrets if secret in shown]


def test_after_the_close_nothing_shows_that_others_carry_orders(ana, ben, set_clock):
    ana.place("S 10@30", validity="carry")
    set_clock("2026-11-03 18:30")
    run_due_steps()
    book = ben.api.get(BOOK).json()
    assert (book["sells"], book["summary"]["ask"], book["summary"]["has_orders"]) == ([], None, False)
    assert Follower(ben).lines == {}


def test_the_activity_log_tells_an_orders_life(ana, ben):
    address = f"/api/v1/orders/{ana.place('S 10@30', ref='mine').pk}/"
    ana.api.patch(address, {"price": "30.10"})
    ben.place("B 4@31")
    ana.api.delete(address)
    ana.place("S 1@40", "GQES 27Q2")
    log = ana.api.get("/api/v1/activity/", {"product": MONTH, "day": "2026-11-03", "ref": "mine"}).json()["results"]
    told = [(event["data"].get("change", event["type"]), event["data"]["quantity"]) for event in reversed(log)]
    assert told == [("accepted", 10), ("modified", 10), ("traded", 6), ("trade", 4), ("cancelled", 6)]
    assert ana.api.get("/api/v1/activity/", {"day": "2026-11-02"}).json()["results"] == []


def test_the_portal_shows_net_positions_and_the_filtered_log(ana, ben, client):
    contract = ana.place("S 10@30").contract
    ben.place("B 10@30")
    ben.place("S 3@29")
    ana.place("B 3@29")
    otc_trade(ana, ben, contract)
    client.force_login(ana.user)
    page = client.get("/portal/activity/", {"type": "trade"})
    assert page.context["positions"] == [{"product": MONTH, "bought": 3, "sold": 10, "net": -7, "overall": -2}]
    assert sorted(row["quantity"] for row in page.context["rows"]) == [3, 5, 10]
    assert ana.api.get(BOOK).json()["summary"]["net_position"] == -7
    assert client.get("/portal/activity/", {"day": "soon"}).status_code == 400
