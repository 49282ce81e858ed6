"""What the trading screen's poll tells an agent, and what it costs."""

from datetime import date
from decimal import Decimal

import pytest
from django.test import Client

from agents.access import actor_for
from agents.messaging import Topic, tell
from invoicing.models import Fee
from tests.factories import make_agent_user
from tests.trading.bilateral import POWER, participants  # noqa: F401
from tests.trading.conftest import MONTH
from trading.credit.limits import set_limit
from trading.instruments.interest import include
from trading.models import Trade
from trading.refusals import MESSAGES
from trading.screen import tick
from trading.screen.advice import advice_by_code
from trading.trade_cancellation import cancel_trades

pytestmark = pytest.mark.usefixtures("continuous")


@pytest.fixture(autouse=True)
def no_recheck(monkeypatch):
    monkeypatch.setattr(tick, "RECHECK_SECONDS", 10**12)


class Screen:
    """Keeps the latest of each part, as the page's script does."""

    def __init__(self, trader, product=MONTH):
        self.client, self.product, self.parts = Client(), product, {"seen": ""}
        self.client.force_login(trader.user)
        self.poll()

    def poll(self):
        self.answer = self.client.get("/portal/trading/tick/", {"product": self.product, "seen": self.parts["seen"]})
        self.parts |= self.answer.json()
        return self.answer.json().keys() - {"now", "seen"}

    @property
    def line(self):
        lines = zip(self.parts["contracts"], self.parts["quotes"], strict=True)
        return next(terms | quote for terms, quote in lines if terms["product"] == self.product)

    def column(self, part, *names):
        rows = self.parts["book"][part] if part in ("buys", "sells") else self.parts[part]
        return [tuple(row[name] for name in names) for row in rows]


def test_a_quiet_tick_is_tiny_and_costs_five_queries(ana, ben, django_assert_max_num_queries):
    ana.place("S 10@30")
    ben.place("B 4@30")
    screen = Screen(ana)
    with django_assert_max_num_queries(5):
        assert screen.poll() == set()
    assert len(screen.answer.content) < 50


def test_screens_share_the_reading_of_a_change(ana, ben, cruz, django_assert_max_num_queries):
    ana.place("S 10@30")
    first, second = Screen(ana), Screen(ben)
    cruz.place("S 5@29.90")
    assert first.poll() == {"quotes", "book"}
    with django_assert_max_num_queries(5):
        assert second.poll() == {"quotes", "book"}
    assert second.column("sells", "price", "cumulative") == [("29.90", 5), ("30.00", 15)]


def test_a_shared_book_marks_only_the_readers_own_orders(ana, ben):
    ana.place("S 50@30", type="iceberg", peak=10)
    mine, theirs = Screen(ana), Screen(ben)
    assert theirs.column("sells", "quantity", "own_order") == [(10, None)]
    assert (theirs.parts["own_lines"], theirs.parts["orders"], theirs.line["ask_quantity"]) == ([], [], 10)
    assert [(each,) for each in mine.parts["own_lines"]] == mine.column("sells", "id")
    assert mine.column("orders", "quantity", "priority_number") == [(50, None)]


def test_an_auction_does_not_even_betray_that_another_order_came(ana, ben, set_clock):
    """Rule 4.4.1.3."""
    set_clock("2026-11-03 09:00")
    ana.place("B 10@30")
    mine, theirs = Screen(ana), Screen(ben)
    assert mine.column("buys", "price") == [("30.00",)]
    assert (theirs.column("buys"), theirs.line["has_orders"], "bid" in theirs.line) == ([], True, False)
    ben.place("S 5@29")
    assert (mine.poll(), "seen" in mine.answer.json()) == (set(), False)


def test_trades_and_position_follow_a_trade_and_its_cancellation(ana, ben):
    ana.place("S 10@30")
    screen = Screen(ben)
    ben.place("B 4@30")
    screen.poll()
    assert screen.column("trades", "side", "volume_mwh", "counterparty") == [("buy", 112, None)]
    assert screen.column("positions", "product", "today", "overall") == [(MONTH, 4, 4)]
    assert Screen(ana).column("positions", "today", "overall") == [(-4, -4)]
    cancel_trades(None, list(Trade.objects.all()), "A mistake")
    screen.poll()
    assert (screen.column("trades", "cancelled"), screen.parts["positions"]) == ([(True,)], [])


def test_the_overall_position_adds_today_to_what_was_brought_forward(ana, ben, set_clock):
    ana.place("S 10@30")
    ben.place("B 10@30")
    set_clock("2026-11-04 10:00")
    ana.place("B 10@30")
    ben.place("S 3@30")
    screen = Screen(ben)
    assert screen.column("positions", "today", "overall") == [(-3, 7)]
    ben.place("S 7@30")
    screen.poll()
    assert screen.column("positions", "today", "overall") == [(-10, 0)]
    cancel_trades(None, list(Trade.objects.filter(day="2026-11-03")), "A mistake")
    screen.poll()
    assert screen.column("positions", "today", "overall") == [(-10, -10)]


def test_a_message_reaches_its_agent_alone(ana, ben):
    mine, theirs = Screen(ana), Screen(ben)
    tell(ana.agent.pk, Topic.MARKET, "For Ana")
    assert (mine.poll(), theirs.poll()) == ({"messages"}, set())
    assert mine.column("messages", "text", "unread") == [("For Ana", True)]


def test_the_fee_is_the_one_in_force_for_the_family(ana):
    row = {"kind": "trading", "segment": "futures", "notified_on": date(2026, 1, 1)}
    Fee.objects.create(**row, amount=Decimal("0.01"), valid_from=date(2026, 3, 1))
    Fee.objects.create(**row, family="PVB", amount=Decimal("0.0075"), valid_from=date(2026, 3, 1))
    Fee.objects.create(**row, family="PVB", amount=Decimal("0.02"), valid_from=date(2026, 11, 4))
    assert Decimal(Screen(ana).line["fee_per_mwh"]) == Decimal("0.0075")


def test_a_credit_limit_shows_at_once_and_only_to_those_it_binds(participants, cruz):  # noqa: F811
    ana, ben = participants
    include(None, POWER, "A call")
    officer = actor_for(make_agent_user(ana.agent, "risk_officer"), ana.agent)
    ben.send("sell", 10)
    bound, free = Screen(ana, POWER), Screen(cruz, POWER)
    assert (bound.line["ask"], bound.column("sells", "tradable")) == ("55.00", [(10,)])
    set_limit(officer, ben.agent.eic, 0)
    assert (bound.poll() >= {"quotes", "book"}, free.poll()) == (True, set())
    assert ("ask" in bound.line, bound.column("sells", "tradable")) == (False, [(0,)])


def test_an_unknown_contract_gives_way_to_the_first_with_prices(ana):
    ana.place("S 5@28", "GYES 28")
    assert Screen(ana, "no such\0thing").parts["product"] == "GYES 28"


def test_advice_is_for_refusals_that_exist():
    assert advice_by_code().keys() - MESSAGES.keys() == {"rate_limited"}
