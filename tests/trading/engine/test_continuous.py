"""Rule 4.4.2.2, and the faults that other exchanges have had with it."""

import pytest

from tests.trading.engine.driver import Driver, run
from trading.engine.records import Refusal


def test_the_best_price_trades_first_and_sets_the_price():
    market = run("a S 10@31", "b S 10@30", "c B 15@32")
    assert market.trades == ["c/b 10@30", "c/a 5@31"]
    assert market.book == ["a 5@31"]


def test_a_part_fill_keeps_its_place():
    market = run("a S 10@30", "b S 10@30", "c B 4@30", "d B 8@30")
    assert market.trades == ["c/a 4@30", "d/a 6@30", "d/b 2@30"]


def test_a_modification_goes_through_matching():
    market = run("a S 1@32", "b B 1@31")
    market.modify("b", price=32)
    assert (market.trades, market.book) == (["b/a 1@32"], [])


def test_a_sweep_leaves_no_empty_level():
    market = run("a B 100@30", "b B 100@30", "c S 309@30")
    assert (market.trades, market.book) == (["a/c 100@30", "b/c 100@30"], ["c 109@30"])
    assert market.session.book.buys.ranks == []


def test_a_modified_order_leaves_its_old_level():
    market = run("a S 100@30", "b S 150@30.10")
    market.modify("a", price="30.20")
    assert market.book == ["b 150@30.1", "a 100@30.2"]
    assert market.session.book.sells.best_price() == 30_100


def test_a_modification_states_the_open_quantity():
    market = run("a S 10@30", "b B 4@30")
    [order] = market.modify("a", 10, 31).orders
    assert (market.book, order.filled) == (["a 10@31"], 4)


def test_even_a_reduction_loses_priority():
    market = run("a S 10@30", "b S 10@30")
    market.modify("a", 5)
    assert market.book == ["b 10@30", "a 5@30"]


def test_a_refused_modification_leaves_the_old_order_in_its_place():
    market = run("a S 10@31", "b S 10@31")
    market.place("own", "B 5@30", like="a")
    with pytest.raises(Refusal, match="self_match"):
        market.modify("a", price=30)
    assert market.book == ["own 5@30", "a 10@31", "b 10@31"]


def test_a_self_match_rejects_the_whole_order():
    market = run("a S 10@30", "b S 10@31")
    with pytest.raises(Refusal, match="self_match"):
        market.place("c", "B 11@31", like="b")
    assert (market.trades, market.book) == ([], ["a 10@30", "b 10@31"])


def test_an_own_order_that_would_not_be_reached_is_no_self_match():
    market = run("a S 10@30", "b S 10@31")
    market.place("c", "B 10@31", like="b")
    assert market.trades == ["c/a 10@30"]


@pytest.mark.parametrize(
    ("order", "code"),
    [
        ("B 0@30", "quantity_out_of_range"),
        ("B 20001@30", "quantity_out_of_range"),
        ("B 1@30.005", "price_off_tick"),
        ("B 1@0", "price_too_low"),
        ("B 1", "price_required"),
    ],
)
def test_an_order_outside_the_product_terms_is_refused(order, code):
    with pytest.raises(Refusal, match=code):
        Driver().place("a", order)


def test_the_limits_themselves_are_allowed():
    assert run("a B 20000@0.01").book == ["a 20000@0.01"]


@pytest.mark.parametrize(
    ("time", "phase"),
    [("8:29", "UPC"), ("8:30", "AUC"), ("9:29", "AUC"), ("9:30", "MAT"), ("9:35", "CON"), ("18:00", "FIN")],
)
def test_each_phase_includes_its_start(time, phase):
    assert Driver(time).session.phase == phase


@pytest.mark.parametrize("time", ["8:29", "9:30", "9:34", "18:00"])
def test_no_order_is_taken_outside_the_auction_and_the_continuous_market(time):
    with pytest.raises(Refusal, match="wrong_phase"):
        Driver(time).place("a", "B 1@30")


def test_an_order_can_be_withdrawn_in_every_phase_but_matching():
    market = Driver("9:00")
    for name in "abc":
        market.place(name, "B 1@30", validity="carry")
    market.cancel("a")
    with pytest.raises(Refusal, match="withdrawal_during_matching"):
        market.to("9:31").cancel("b")
    market.to("10:00").cancel("b")
    market.to("19:00").cancel("c")
    assert market.book == []


def test_only_carried_orders_outlast_the_close():
    market = run("a B 1@30")
    market.place("b", "B 1@29", validity="carry")
    assert market.to("18:00").book == ["b 1@29"]
