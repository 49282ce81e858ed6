"""Delivery periods: the shape of each tenor, and the units in which a listing looks ahead."""

from collections.abc import Callable
from datetime import date, timedelta
from typing import Literal, NamedTuple

DAY = timedelta(days=1)

Unit = Literal["days", "months"]


def month_start(day: date, months_later: int = 0) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months_later, 12)
    return date(year, month + 1, 1)


def shift(day: date, count: int, unit: Unit) -> date:
    """The start of the day or month that lies `count` after the one that holds `day`."""
    return day + count * DAY if unit == "days" else month_start(day, count)


class Tenor(NamedTuple):
    unit: Unit
    # The last delivery day of the period that starts on a day, or None if none starts then.
    last_day: Callable[[date], date | None]


def _whole_months(length: int, first_month: int = 1) -> Tenor:
    def last_day(first: date) -> date | None:
        starts = first.day == 1 and (first.month - first_month) % length == 0
        return month_start(first, length) - DAY if starts else None

    return Tenor("months", last_day)


def _rest_of_month(first: date) -> date | None:
    return month_start(first, 1) - DAY if first.day > 1 else None


TENORS = {
    "day": Tenor("days", lambda first: first),
    "bom": Tenor("days", _rest_of_month),
    "month": _whole_months(1),
    "quarter": _whole_months(3),
    "season": _whole_months(6, first_month=4),
    "year": _whole_months(12),
}
