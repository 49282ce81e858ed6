"""The options that the CIMD OTF's section 5.1.1 needs."""

from datetime import date

import pytest

from tests.trading.engine.driver import BILATERAL, Driver, minute, run
from trading.engine import commands
from trading.engine.credit import tradable
from trading.engine.records import Refusal, Step


def book(*orders):
    return run(*orders, **BILATERAL)


def test_a_barred_order_is_passed_over_and_the_book_stands_crossed():
    day = book("a S 10@30", "b S 4@31")
    day.place("c", "B 10@31", credit={day.owners["a"]: 0})
    assert (day.trades, day.book) == (["c/b 4@31"], ["c 6@31", "a 10@30"])


def test_an_order_whose_trade_would_exceed_the_limit_is_passed_over_whole():
    day = book("a S 6@30")
    day.place("a2", "S 6@30", like="a")
    day.place("a3", "S 2@31", like="a")
    day.place("c", "B 20@31", credit={day.owners["a"]: 8})
    assert day.trades == ["c/a 6@30", "c/a3 2@31"]


def test_a_modification_is_screened_too():
    day = book("a S 10@30", "c B 10@29")
    day.modify("c", price=30, credit={day.owners["a"]: 9})
    assert day.trades == []


def test_a_barred_all_or_none_order_cannot_be_selected():
    day = book()
    day.place("a", "S 10@30", type="aon")
    with pytest.raises(Refusal, match="no_credit"):
        day.place("c", "B 10@30", type="fok", target="a", credit={day.owners["a"]: 9})


def test_what_an_owner_could_trade():
    day = book("a S 6@30", "b S 5@30", "own S 5@30", "free S 7@32")
    day.place("whole", "S 3@30.5", like="a", type="aon")
    day.place("a2", "S 6@31", like="a")
    lines = tradable(day.session.book.sells, day.owners["own"], {day.owners["a"]: 8, day.owners["b"]: 0})
    assert [(day.names[order.id], quantity) for order, quantity in lines] == [("a", 6), ("a2", 2), ("free", 7)]


def test_a_screened_book_holds_no_auction():
    steps = [Step(minute("11:00"), "auction"), Step(minute("12:00"), "match"), Step(minute("12:00"), "close")]
    with pytest.raises(Refusal, match="auction_in_screened_book"):
        book().do(commands.Reschedule(steps))


def test_a_minimum_volume_order_that_gets_its_minimum_rests_without_a_condition():
    day = book("a S 3@30", "b S 3@31")
    day.place("c", "B 20@31", type="minvol", min_quantity=6)
    day.modify("c", price=29)
    day.place("d", "S 1@29")
    assert (day.trades, day.book) == (["c/a 3@30", "c/b 3@31", "c/d 1@29"], ["c 13@29"])


def test_a_minimum_volume_order_that_falls_short_is_killed():
    day = book("a S 5@30")
    assert day.place("c", "B 20@31", type="minvol", min_quantity=6).status == "killed"
    assert (day.trades, day.book) == ([], ["a 5@30"])


@pytest.mark.parametrize(
    ("change", "queue", "case", "priority"),
    [
        ({"quantity": 6}, ["a 6@30", "b 10@30"], 1, 1),
        ({"quantity": 10, "price": 30}, ["a 10@30", "b 10@30"], 1, 1),
        ({"quantity": 11}, ["b 10@30", "a 11@30"], 2, 3),
        ({"quantity": 6, "price": 31}, ["b 10@30", "a 6@31"], 2, 3),
    ],
)
def test_only_a_reduction_keeps_priority_and_case(change, queue, case, priority):
    day = book("a S 10@30", "b S 10@30")
    [order] = day.modify("a", **change).orders
    assert (day.book, order.id, order.case, order.priority) == (queue, day.id("a"), case, priority)


def test_a_reduced_all_or_none_order_is_matched_again():
    day = book("b B 6@30")
    day.place("a", "S 10@30", type="aon")
    day.modify("a", 6)
    assert day.trades == ["b/a 6@30"]


def test_a_dated_order_ends_at_the_close_of_its_day_or_before_the_next_session():
    friday = Driver(day=date(2026, 11, 6), **BILATERAL)
    for name, day in [("fri", 6), ("sat", 7), ("mon", 9)]:
        friday.place(name, "S 1@30", validity=f"2026-11-{day:02}")
    assert friday.to("18:30").book == ["sat 1@30", "mon 1@30"]
    monday = Driver("7:00", day=date(2026, 11, 9), carried=friday.session.carry_over(), **BILATERAL)
    [ended] = monday.do(commands.Advance()).orders
    assert (ended.id, ended.status) == (friday.id("sat"), "expired")
    assert [order.priority for order in monday.session.book] == [3]
    assert monday.to("18:30").book == []


@pytest.mark.parametrize(
    ("terms", "code"),
    [
        ({"validity": "2026-11-02"}, "date_out_of_range"),
        ({"validity": "2026-12-04"}, "date_out_of_range"),
        ({"validity": "date"}, "validity_not_offered"),
        ({"validity": "2026-11-31"}, "validity_not_offered"),
        ({"validity": "2026-11-04", "type": "aon"}, "conditional_validity"),
        ({"type": "minvol"}, "bad_min_quantity"),
        ({"type": "minvol", "min_quantity": 11}, "bad_min_quantity"),
        ({"min_quantity": 1}, "min_quantity_not_allowed"),
    ],
)
def test_refused_terms(terms, code):
    with pytest.raises(Refusal, match=code):
        book().place("a", "S 10@30", **terms)


def test_a_venue_without_dated_orders_refuses_them():
    with pytest.raises(Refusal, match="validity_not_offered"):
        run().place("a", "S 10@30", validity="2026-11-04")
