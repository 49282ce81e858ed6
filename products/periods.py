"""Delivery periods: the shape of each tenor, and the units in which a listing looks ahead."""

from calendar import MONDAY, SATURDAY
from collections.abc import Callable, Iterable
from datetime import date, timedelta
from typing import Literal, NamedTuple

DAY = timedelta(days=1)

Unit = Literal["days", "weeks", "months"]


def month_start(day: date, months_later: int = 0) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + months_later, 12)
    return date(year, month + 1, 1)


def shift(day: date, count: int, unit: Unit) -> date:
    """The start of the day, week or month that lies `count` after the one that holds `day`."""
    if unit == "weeks":
        return day + (7 * count - day.weekday()) * DAY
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


def _part_of_week(first_weekday: int, length: int) -> Tenor:
    return Tenor("days", lambda first: first + (length - 1) * DAY if first.weekday() == first_weekday else None)


def _rest_of_month(first: date) -> date | None:
    return month_start(first, 1) - DAY if first.day > 1 else None


TENORS = {
    "day": Tenor("days", lambda first: first),
    "weekend": _part_of_week(SATURDAY, 2),
    "weekdays": _part_of_week(MONDAY, 5),
    "bom": Tenor("days", _rest_of_month),
    "month": _whole_months(1),
    "quarter": _whole_months(3),
    "season": _whole_months(6, first_month=4),
    "year": _whole_months(12),
}


def split(first: date, last: date, tenors: Iterable[str]) -> list[tuple[str, date, date]]:
    """Periods of these tenors, end to end. ValueError unless they cover exactly the days from `first` to `last`."""
    parts, start = [], first
    for tenor in tenors:
        end = TENORS[tenor].last_day(start)
        if end is None:
            raise ValueError(f"no {tenor} starts on {start}")
        parts.append((tenor, start, end))
        start = end + DAY
    if start != last + DAY:
        raise ValueError(f"the parts end on {start - DAY}, not on {last}")
    return parts
