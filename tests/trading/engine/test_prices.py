"""Rule 7.5.1. Each expected value is worked out from the rule."""

import pytest

from tests.trading.engine.driver import milli, minute, run
from trading.engine.prices import PriceRules, figures
from trading.engine.records import Quotes, Trade

RULES = PriceRules(10, minute("17:00"), 250, 100, 500, 50)


def trades(*lines):
    """`"17:00 100@30"`."""
    parsed = (line.replace("@", " ").split() for line in lines)
    return [Trade(0, minute(time), 0, 0, 0, 0, milli(price), int(quantity)) for time, quantity, price in parsed]


def spread(bid, ask):
    return milli(bid), milli(ask)


def test_a_session_without_trades_or_orders_publishes_no_price():
    assert figures([], Quotes(), RULES) == (None, None, None, None, None, None, 0)


@pytest.mark.parametrize(
    ("prices", "unit", "reference"),
    [((30, "30.01"), 10, "30.01"), (("-0.101", "-0.102"), 1, "-0.101"), (("0.101", "0.102"), 1, "0.102")],
)
def test_the_reference_price_is_rounded_towards_plus_infinity(prices, unit, reference):
    session = trades(f"10:00 9@{prices[0]}", f"11:00 1@{prices[1]}")
    result = figures(session, Quotes(), RULES._replace(unit=unit))
    assert result.reference == milli(reference)
    assert [result.minimum, result.maximum, result.quantity] == [*sorted(map(milli, prices)), 10]


@pytest.mark.parametrize(
    ("session", "quotes", "last"),
    [
        pytest.param(
            ["16:59 100@30.5", "17:00 100@29.75", "17:10 300@31.25", "17:20 99@30.5", "17:30 100@31.26"],
            Quotes(close=spread(30, 31)),
            "30.88",
            id="i: large late trades within the widened spread",
        ),
        pytest.param(["17:40 100@30.5"], Quotes(fallback=spread(30, "30.4")), "30.5", id="i: the spread of 17:30"),
        pytest.param(["17:40 100@30.7"], Quotes(close=spread("30.5", "30.3")), "30.7", id="i: a crossed book"),
        pytest.param(["10:00 500@29"], Quotes(close=spread(30, "30.5")), "30.25", id="ii: a spread of 0.50"),
        pytest.param([], Quotes(close=spread(30, "30.01")), "30.01", id="ii: rounded up, without trades"),
        pytest.param(
            ["10:00 500@29", "11:00 30@30"], Quotes(close=spread(30, "30.51")), "29.3", id="iii: the last 100"
        ),
        pytest.param(["17:10 100@29", "17:20 100@31"], Quotes(), "31", id="iii: no close spread"),
        pytest.param(["10:00 50@29", "11:00 49@30"], Quotes(), "29", id="iv: the last trade of 50"),
        pytest.param(["10:00 49@29", "11:00 49@30"], Quotes(), None, id="v: none"),
    ],
)
def test_the_last_price(session, quotes, last):
    assert figures(trades(*session), quotes, RULES).last == (last and milli(last))


def test_the_price_difference_counts_only_positive_spreads_and_rounds_half_up():
    # 0.025% and 0.225% have the mean 0.125%.
    samples = [spread(40, "40.01"), spread(40, "40.09"), spread(40, 40), spread(41, 40), spread(0, 1), spread(-1, 1)]
    assert figures([], Quotes(samples), RULES).spread_basis_points == 13


def test_the_book_is_sampled_25_times_and_before_an_order_of_the_same_moment():
    market = run("a B 1@30", "b S 1@31")
    market.to("16:00").place("c", "S 1@30.5")
    market.to("17:45").cancel("a")
    quotes = market.to("18:00").session.quote_taker.quotes
    assert quotes == Quotes([spread(30, 31)] * 25, fallback=spread(30, "30.5"), close=None)
