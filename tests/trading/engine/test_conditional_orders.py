"""Rule 4.3.9.2."""

import pytest

from tests.trading.engine.driver import Driver, run
from trading.engine.records import Limits, Refusal


def test_a_market_order_takes_any_price_and_never_rests():
    market = run("a S 5@30", "b S 5@90")
    order = market.place("c", "B 12", type="market")
    assert (market.trades, market.book, order.status) == (["c/a 5@30", "c/b 5@90"], [], "killed")


def test_fill_and_kill_stops_at_its_price_and_does_not_rest():
    market = run("a S 5@30", "b S 5@31")
    market.place("c", "B 12@30", type="fak")
    assert (market.trades, market.book) == (["c/a 5@30"], ["b 5@31"])


@pytest.mark.parametrize(("order", "kind"), [("B 1", "market"), ("B 1@30", "fak"), ("B 1@30", "fok")])
def test_an_immediate_order_that_finds_nothing_is_killed_not_rejected(order, kind):
    assert Driver().place("a", order, type=kind).status == "killed"


def test_fill_or_kill_counts_hidden_tranches_and_trades_whole_or_not_at_all():
    market = Driver()
    market.place("ice", "S 30@30", type="iceberg", peak=10, step="0.05")
    assert market.place("a", "B 21@30.05", type="fok").status == "killed"
    market.place("b", "B 20@30.05", type="fok")
    assert (market.trades, market.book) == (["b/ice 10@30", "b/ice 10@30.05"], ["ice 10@30.1"])


def test_an_order_that_would_not_trade_is_no_self_match():
    market = run("a S 5@30")
    assert market.place("b", "B 6@30", like="a", type="fok").status == "killed"


def test_each_tranche_goes_to_the_back_of_the_queue():
    market = Driver()
    market.place("ice", "B 25@30", type="iceberg", peak=10)
    market.place("a", "B 5@30")
    market.place("b", "S 18@30")
    assert market.trades == ["ice/b 10@30", "a/b 5@30", "ice/b 3@30"]
    assert [(order.quantity, order.visible) for order in market.session.book] == [(12, 7)]


def test_an_iceberg_attacks_whole_and_then_shows_its_peak():
    market = run("a S 33@30")
    order = market.place("ice", "B 50@30", type="iceberg", peak=10)
    assert (market.trades, order.quantity, order.visible) == (["ice/a 33@30"], 17, 10)


def test_an_iceberg_that_steps_out_of_range_is_withdrawn():
    market = Driver(limits=Limits(100, 29_000, 30_000))
    iceberg = market.place("ice", "S 30@30", type="iceberg", peak=10, step="0.01")
    market.place("a", "B 15", type="market")
    assert (market.trades, iceberg.status, iceberg.reason) == (["a/ice 10@30"], "withdrawn", "step_out_of_range")


@pytest.mark.parametrize(
    ("terms", "code"),
    [
        ({"peak": 20}, "bad_peak"),
        ({"peak": 4}, "bad_peak"),
        ({}, "bad_peak"),
        ({"peak": 5, "step": "-0.01"}, "bad_step"),
        ({"peak": 5, "step": "0.005"}, "bad_step"),
        ({"peak": 5, "validity": "carry"}, "conditional_validity"),
    ],
)
def test_an_icebergs_terms_are_checked(terms, code):
    with pytest.raises(Refusal, match=code):
        Driver(limits=Limits(100, min_peak=5)).place("ice", "S 20@30", type="iceberg", **terms)


def test_all_or_none_is_passed_over_unless_it_is_covered():
    market = Driver()
    market.place("whole", "S 10@30", type="aon")
    market.place("a", "S 4@31")
    market.place("b", "B 9@31")
    assert (market.trades, market.book) == (["b/a 4@31"], ["b 5@31", "whole 10@30"])
    market.place("c", "B 10@30")
    assert market.trades[1:] == ["c/whole 10@30"]


def test_incoming_all_or_none_fills_against_several_or_rests_whole():
    market = run("a S 4@30", "b S 4@31")
    market.place("big", "B 9@31", type="aon")
    market.place("fits", "B 8@31", type="aon")
    assert (market.trades, market.book) == (["fits/a 4@30", "fits/b 4@31"], ["big 9@31"])


def test_a_selected_order_trades_ahead_of_better_ones_on_its_exact_terms():
    market = run("better S 10@29")
    market.place("whole", "S 10@30", type="aon")
    for order, target in [("B 9@30", "whole"), ("B 10@31", "whole"), ("B 10@29", "better")]:
        with pytest.raises(Refusal, match="target_gone"):
            market.place(order, order, type="fok", target=target)
    market.place("a", "B 10@30", type="fok", target="whole")
    assert (market.trades, market.book) == (["a/whole 10@30"], ["better 10@29"])
