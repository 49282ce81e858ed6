"""Planted cases and near misses, through order entry, at the default thresholds."""

from datetime import date
from decimal import Decimal

import pytest

from agents import intermediaries
from agents.access import actor_for
from reporting.surveillance.evidence import describe
from reporting.surveillance.links import save_link
from reporting.surveillance.models import AgentLink
from reporting.surveillance.thresholds import set_thresholds
from tests.agents.representation.test_representatives import deed
from tests.factories import make_agent_user, make_eic
from tests.reporting.surveillance.conftest import sell, sell_otc
from trading import kill_switch, order_entry
from trading.models import Trade
from trading.order_requests import Modification
from trading.trade_cancellation import cancel_trades

TODAY = date(2026, 11, 3)


def figures(alerts):
    assert all(describe(alert).summary for alert in alerts)
    return [{name: Decimal(value) for name, value in alert.evidence["figures"].items()} for alert in alerts]


def test_a_shared_vat_number_links_agents_however_it_is_written(ana, ben, cruz, close):
    ben.agent.vat_id = ana.agent.vat_id.lower().replace("esb", "es b-")
    ben.agent.save()
    sell(ana, ben, "10@30")
    sell_otc(ben, ana, "30", quantity=25)
    sell(ana, cruz, "5@30")
    [alert] = close()
    assert (alert.detector, alert.agents) == ("linked", [ana.agent, ben.agent])
    assert figures([alert]) == [{"quantity": 35, "session_quantity": 40}]


def test_a_recorded_link_counts_only_on_its_days_and_for_its_pair(ana, ben, cruz, close):
    for other, first, last in (ben, 3, 3), (cruz, 1, 2), (cruz, 4, 9):
        days = {"valid_from": date(2026, 11, first), "valid_until": date(2026, 11, last)}
        save_link(None, AgentLink(first=other.agent, second=ana.agent, ground="One owner", **days))
    for seller, buyer in (ana, ben), (ana, cruz), (ben, cruz):
        sell(seller, buyer, "10@30")
    [alert] = close()
    assert (alert.agents, alert.evidence["ties"]) == ([ana.agent, ben.agent], [["recorded", "One owner"]])


@pytest.mark.parametrize("kind", ["entity", "agent"])
def test_one_representative_links_agents_and_one_broker_does_not(ana, ben, cruz, close, kind):
    if kind == "entity":
        representative = intermediaries.add_representative_entity(None, "Example Services, S.L.", make_eic())
        intermediaries.grant_power(None, representative, ana.agent, TODAY, upload=deed())
    else:
        representative = intermediaries.add_representing_agent(None, ana.agent)
    intermediaries.grant_power(None, representative, ben.agent, TODAY, upload=deed())
    broker = intermediaries.add_broker(None, "Example Brokers, S.L.", make_eic())
    for client in ana, cruz:
        intermediaries.grant_power(None, broker, client.agent, TODAY)
    sell(ana, ben, "10@30")
    sell(ana, cruz, "10@30")
    [alert] = close()
    assert (alert.agents, alert.evidence["ties"]) == ([ana.agent, ben.agent], [["representative", representative.name]])


@pytest.mark.parametrize(
    ("at", "back", "returned"),
    [("10:30", "90@30.03", [90]), ("10:30:01", "100@30", []), ("10:05", "89@30", []), ("10:05", "100@30.04", [])],
    ids=["at every threshold", "too late", "another quantity", "another price"],
)
def test_round_trip(ana, ben, set_clock, close, at, back, returned):
    sell(ana, ben, "100@30")
    set_clock(f"2026-11-03 {at}")
    sell(ben, ana, back)
    assert [each["returned"] for each in figures(close("round_trip"))] == returned


def test_a_leg_in_several_fills_comes_back_otc_once_and_a_third_party_is_no_trip(ana, ben, cruz, close):
    ana.place("S 60@30")
    ana.place("S 40@30")
    ben.place("B 100@30")
    sell(cruz, ana, "100@30")
    sell_otc(ben, ana, "30")
    sell_otc(ben, ana, "30.01")
    [alert] = close("round_trip")
    assert figures([alert]) == [{"trips": 1, "returned": 100}]
    assert [trade["quantity"] for trade in alert.evidence["trades"]] == [60, 40, 100]


@pytest.mark.parametrize(
    ("shown", "sold", "at", "removed"),
    [
        (["B 100@29.9"], 20, "10:00:30", [100]),
        (["B 50@29.9", "B 50@29.8"], 20, "10:00:01", [100]),
        (["B 100@29.9"], 20, "10:00:31", []),
        (["B 99@29.9"], 10, "10:00:01", []),
        (["B 100@29.9"], 21, "10:00:01", []),
        (["S 500@31"], 20, "10:00:01", []),
    ],
    ids=["at every threshold", "in layers", "too late", "small", "in proportion", "same side"],
)
def test_orders_withdrawn_after_a_trade(ana, ben, set_clock, close, shown, sold, at, removed):
    orders = [ana.place(text) for text in shown]
    sell(ana, ben, f"{sold}@30")
    set_clock(f"2026-11-03 {at}")
    for order in orders:
        order_entry.cancel(ana.actor, order.pk)
    assert [each["removed"] for each in figures(close("withdrawal"))] == removed


@pytest.mark.parametrize(("own", "other"), ["SB", "BS"])
@pytest.mark.parametrize(
    ("quantity", "terms", "removed"),
    [(100, {}, [500]), (101, {}, []), (500, {"type": "iceberg", "peak": 50}, [500])],
    ids=["lopsided", "in proportion", "hidden"],
)
def test_a_quote_hit_for_a_little_counts_for_all_that_it_showed(ana, ben, close, own, other, quantity, terms, removed):
    pulled = ana.place(f"{other} 500@{29.9 if other == 'B' else 30.1}")
    ana.place(f"{own} {quantity}@30", **terms)
    ben.place(f"{other} 10@30")
    order_entry.cancel(ana.actor, pulled.pk)
    assert [each["removed"] for each in figures(close("withdrawal"))] == removed


def test_what_was_not_on_show_during_the_trade_misled_nobody(ana, ben, close):
    before, iceberg = ana.place("B 500@29.9"), ana.place("B 500@29.8", type="iceberg", peak=50)
    order_entry.cancel(ana.actor, before.pk)
    sell(ana, ben, "10@30")
    for order in iceberg, ana.place("B 500@29.7"):
        order_entry.cancel(ana.actor, order.pk)
    assert close() == []


def test_a_reduction_and_the_kill_switch_are_withdrawals_too(ana, ben, close):
    order = ana.place("B 500@29.9")
    sell(ana, ben, "10@30")
    order_entry.modify(ana.actor, order.pk, Modification(quantity=60))
    kill_switch.pull(actor_for(make_agent_user(ana.agent, "risk_officer"), ana.agent))
    [alert] = close("withdrawal")
    assert figures([alert]) == [{"episodes": 1, "removed": 500, "quantity": 10}]
    story = [(row["action"], row["quantity"]) for row in alert.evidence["orders"]]
    assert story == [("entered", 500), ("modified", 60), ("withdrawn", 60)]


@pytest.mark.parametrize(
    ("at", "amounts", "blamed"),
    [
        ("17:00", "100@30.60", "buyer"),
        ("17:59", "100@29.40", "seller"),
        ("17:59", "100@30.59", None),
        ("16:59", "100@33", None),
        # Rule 7.5.1 takes the last 100: 10 at 33 and 90 at 30 give 30.30.
        ("17:59", "10@33", None),
    ],
)
def test_trades_that_move_the_last_price(ana, ben, cruz, set_clock, close, at, amounts, blamed):
    sell(cruz, ben, "100@30")
    set_clock(f"2026-11-03 {at}")
    sell(ana, ben, amounts)
    alerts = close("last_price")
    assert [alert.agent for alert in alerts] == {"buyer": [ben.agent], "seller": [ana.agent], None: []}[blamed]
    assert all((each["without"], each["distance"]) == (30, Decimal("0.6")) for each in figures(alerts))


def test_a_days_only_trade_is_compared_with_the_day_before_and_a_cancelled_one_moved_nothing(
    ana, ben, set_clock, close
):
    sell(ana, ben, "100@30")
    set_clock("2026-11-03 17:59")
    sell(ana, ben, "100@34")
    cancel_trades(None, [Trade.objects.latest("id")], "An error")
    assert close() == []
    set_clock("2026-11-04 17:59")
    sell(ana, ben, "100@31")
    assert figures(close(day="2026-11-04")) == [{"last": 31, "previous": 30, "distance": 1}]


def test_otc_prices_are_compared_with_the_book_as_it_then_stood(ana, ben, cruz, set_clock, close):
    quotes = cruz.place("B 10@30"), cruz.place("S 10@40")
    for price in "28.5", "28.51", "35", "41.99", "42":
        sell_otc(ana, ben, price)
    set_clock("2026-11-03 11:00")
    for order in quotes:
        order_entry.cancel(cruz.actor, order.pk)
    sell(cruz, ben, "10@20")
    for price in "20.99", "21":
        sell_otc(ana, ben, price)
    assert figures(close("otc_price")) == [
        {"price": Decimal("28.5"), "bid": 30, "distance": Decimal("1.5")},
        {"price": 42, "ask": 40, "distance": 2},
        {"price": 21, "latest_trade": 20, "distance": 1},
    ]


def test_near_a_price_of_zero_a_great_percentage_is_not_enough(ana, ben, cruz, close):
    cruz.place("S 10@1")
    for price in "1.49", "1.5":
        sell_otc(ana, ben, price)
    assert [each["price"] for each in figures(close("otc_price"))] == [Decimal("1.5")]


def test_ratio_of_orders_to_trades(ana, ben, cruz, close):
    set_thresholds(None, TODAY, "A quiet market", order_ratio_orders=10, order_ratio_per_trade=5)
    # Ana and Ben end with 10 and 14 orders, for 2 and 3 trades. Cruz has one order too few.
    for trader, modifications in (ana, 7), (ben, 10), (cruz, 7):
        order = trader.place("B 10@20")
        for step in range(modifications):
            order_entry.modify(trader.actor, order.pk, Modification(price=Decimal(21 + step % 2)))
    for seller in ana, ana, cruz:
        sell(seller, ben, "10@30")
    [alert] = close("order_ratio")
    assert (alert.agent, figures([alert])) == (ana.agent, [{"orders": 10, "withdrawals": 0, "trades": 2, "ratio": 5}])
