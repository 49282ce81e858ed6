"""Rules 4.1.2 (INT), 4.3.4 (carried orders), 4.4.1.1 and 4.7."""

import pytest

from tests.trading.engine.driver import Driver, minute, run
from trading.engine import commands
from trading.engine.records import Limits, Refusal, Step


def steps(*pairs):
    return [Step(minute(pair.split()[0]), pair.split()[1]) for pair in pairs]


RESUME = commands.Resume(minute("0:05"))


def test_an_interrupted_book_takes_withdrawals_alone():
    market = run("a S 5@30", "b S 5@31")
    market.do(commands.Interrupt())
    for refused in (lambda: market.place("c", "B 5@30"), lambda: market.modify("a", 1)):
        with pytest.raises(Refusal, match="wrong_phase"):
            refused()
    market.cancel("a")
    assert market.session.phase == "INT"
    market.do(RESUME)
    market.place("d", "B 5@31")
    assert market.trades == ["d/b 5@31"]


def test_an_auction_waits_for_the_end_of_an_interruption_and_a_further_call():
    market = run("a S 5@30", "b B 5@30", time="9:00")
    market.do(commands.Interrupt())
    market.to("11:00").do(RESUME)
    assert (market.to("11:04").session.phase, market.trades) == ("AUC", [])
    assert (market.to("11:05").session.phase, market.trades) == ("CON", ["b/a 5@30"])


def test_an_interruption_outlasts_the_session():
    market = Driver()
    market.do(commands.Interrupt())
    assert market.to("18:00").session.phase == "FIN"
    assert Driver(carried=market.session.carry_over()).session.phase == "INT"


def test_an_event_auction_keeps_simple_orders_and_withdraws_conditional_ones():
    market = run("a S 5@30")
    iceberg = market.place("ice", "S 9@31", type="iceberg", peak=3)
    market.do(commands.Reschedule(steps("10:00 auction", "10:15 match", "10:15 continuous", "18:00 close")))
    market.to("10:00").place("b", "B 5@32")
    assert (iceberg.status, market.trades) == ("withdrawn", [])
    assert (market.to("10:15").trades, market.session.phase) == (["b/a 5@31"], "CON")


@pytest.mark.parametrize(
    "schedule",
    [
        [],
        ["9:00 close"],
        ["17:00 auction", "18:00 close"],
        ["17:00 match", "18:00 close"],
        ["17:00 auction", "16:00 match"],
    ],
)
def test_an_impossible_schedule_is_refused(schedule):
    with pytest.raises(Refusal, match="bad_schedule"):
        Driver().do(commands.Reschedule(steps(*schedule)))


def test_a_repeated_auction_restores_orders_with_their_priority():
    market = run("a B 10@30", "b B 10@30", "gone B 10@31", "s S 12@30", time="9:00")
    market.place("only", "S 3@35", validity="auction")
    market.to("9:40").place("later", "B 1@30")
    market.cancel("b")
    market.do(commands.CancelTrades([1, 2, 3]))
    market.do(commands.RepeatAuction(steps("9:50 match", "9:55 continuous", "18:00 close")))
    assert market.book == ["gone 10@31", "a 10@30", "later 1@30", "s 12@30", "only 3@35"]
    market.cancel("gone")
    assert market.to("9:50").trades == ["a/s 10@30", "later/s 1@30"]


def test_a_cancelled_trade_leaves_the_positions_and_the_last_price():
    market = run("a S 5@30", "b S 5@31", "c B 10@31")
    market.do(commands.CancelTrades([2]))
    tape = market.session.tape
    assert (tape.last_price, tape.net_positions[market.id("c")], tape.quantity) == (30_000, 5, 5)


def test_carried_orders_are_validated_again_before_the_next_session():
    market = Driver()
    for name, order in [("kept", "B 5@30"), ("cheap", "B 5@20"), ("large", "B 500@30"), ("barred", "B 5@30")]:
        market.place(name, order, validity="carry")
    tomorrow = Driver("8:00", carried=market.to("18:00").session.carry_over(), limits=Limits(100, 25_000, 35_000))
    removed = tomorrow.do(commands.Advance({market.id("barred"): "not_admitted"})).orders
    assert [order.reason for order in removed] == ["price_too_low", "quantity_out_of_range", "not_admitted"]
    assert [order.id for order in tomorrow.session.book] == [market.id("kept")]
