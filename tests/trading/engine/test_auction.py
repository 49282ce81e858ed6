"""Rule 4.4.1.4. Each expected value is worked out from the rule."""

import pytest

from tests.trading.engine.driver import Driver, run
from trading.engine.records import Refusal


def auction(*orders, **options):
    return run(*orders, time="9:00", **options).to("9:30")


def test_nothing_trades_before_the_call_ends():
    assert run("a B 10@31", "b S 10@30", time="9:00").to("9:29").trades == []


def test_curves_that_do_not_cross_give_no_trade():
    assert auction("a B 10@29", "b S 10@30").trades == []


def test_a_vertical_crossing_takes_the_mean_rounded_up():
    assert auction("a B 10@30.03", "b S 10@30").trades == ["a/b 10@30.02"]


def test_unmatched_orders_narrow_the_range():
    # High is min(32, 31.5) and low is max(29, 30.5).
    assert auction("a B 10@32", "b S 10@29", "c B 5@30.5", "d S 5@31.5").trades == ["a/b 10@31"]


def test_a_partly_filled_order_sets_the_price():
    assert auction("a B 10@32", "b S 25@30").trades == ["a/b 10@30"]
    assert auction("a B 25@32", "b S 10@30").trades == ["a/b 10@32"]


def test_what_is_left_goes_to_the_largest_remainder():
    # 10 of 20 + 30 + 25 is 2.67, 4 and 3.33.
    assert auction("a B 20@30", "b B 30@30", "c B 25@30", "s S 10@30").trades == ["a/s 3@30", "b/s 4@30", "c/s 3@30"]


def test_equal_remainders_go_to_the_larger_allocation():
    # 10 of 5 + 15 is 2.5 and 7.5.
    assert auction("a B 5@30", "b B 15@30", "s S 10@30").trades == ["a/s 2@30", "b/s 8@30"]


def test_equal_claims_go_to_the_earlier_order():
    assert auction("a S 5@30", "b S 5@30", "c S 5@30", "d B 2@30").trades == ["d/a 1@30", "d/b 1@30"]


def test_shares_are_multiples_of_the_quantity_step():
    # 100 of 70 + 80 is 46.7 and 53.3.
    assert auction("a B 70@30", "b B 80@30", "s S 100@30", quantity_step=10).trades == ["a/s 50@30", "b/s 50@30"]


def test_an_order_for_the_auction_alone_ends_with_it():
    market = run("a B 10@29", time="9:00")
    market.place("b", "B 10@29", validity="auction")
    assert market.to("9:30").book == ["a 10@29"]
    with pytest.raises(Refusal, match="no_auction"):
        market.to("10:00").place("c", "B 10@29", validity="auction")


def test_an_order_that_crosses_any_own_order_is_refused_until_that_one_goes():
    market = run("other S 100@29", "a S 10@30", time="9:00")
    with pytest.raises(Refusal, match="self_match"):
        market.place("b", "B 1@30", like="a")
    market.modify("a", price="30.01")
    market.place("c", "B 1@30", like="a")
    market.cancel("a")
    market.place("d", "B 1@31", like="a")
    assert market.book == ["d 1@31", "c 1@30", "other 100@29"]


def test_an_auction_takes_no_conditional_order():
    with pytest.raises(Refusal, match="conditional_in_auction"):
        Driver("9:00").place("a", "B 1@30", type="fak")
