"""Trading days and working days."""

from collections.abc import Mapping
from datetime import date
from functools import cache

from common.revision import current_revision, per_revision
from products.models import CalendarChange
from products.periods import DAY
from products.venues import get_venue
from products.venues.schema import CalendarRules

# The city's own two holidays, which the region's list lacks, then Christmas Eve and New Year's Eve.
WORKING_DAYS = CalendarRules("ES", "MD", also_closed=("05-15", "11-09", "12-24", "12-31"))


class Calendar:
    def __init__(self, rules: CalendarRules, changes: Mapping[date, bool] | None = None) -> None:
        self.rules = rules
        self.changes = changes or {}

    def is_open(self, day: date) -> bool:
        if day in self.changes:
            return self.changes[day]
        return (self.rules.weekends_open or day.weekday() < 5) and not self.is_holiday(day)

    def is_holiday(self, day: date) -> bool:
        """By the standing rules, whatever staff have changed."""
        return (day.month, day.day) in _holidays(self.rules, day.year)

    def next_open(self, day: date) -> date:
        return self.add_open_days(day, 1)

    def previous_open(self, day: date) -> date:
        return self.add_open_days(day, -1)

    def add_open_days(self, day: date, n: int) -> date:
        """The nth open day after `day`, or before it if n is negative; `day` itself for 0."""
        step = DAY if n > 0 else -DAY
        for _ in range(abs(n)):
            day += step
            while not self.is_open(day):
                day += step
        return day

    def open_days(self, first: date, last: date) -> list[date]:
        """Both ends are included."""
        days = (first + offset * DAY for offset in range((last - first).days + 1))
        return [day for day in days if self.is_open(day)]


EVERY_DAY = Calendar(CalendarRules(weekends_open=True))


def working_calendar(revision: int | None = None) -> Calendar:
    return named_calendar(CalendarChange.WORKING, revision)


def named_calendar(name: str, revision: int | None = None) -> Calendar:
    """The working calendar, or the trading calendar of the venue with this code."""
    return _load(current_revision() if revision is None else revision, name)


@per_revision
def _load(name: str) -> Calendar:
    rules = WORKING_DAYS if name == CalendarChange.WORKING else get_venue(name).calendar
    return Calendar(rules, dict(CalendarChange.objects.filter(calendar=name).values_list("effective_from", "is_open")))


@cache
def _holidays(rules: CalendarRules, year: int) -> frozenset[tuple[int, int]]:
    fixed = {(int(text[:2]), int(text[3:])) for text in rules.also_closed}
    return frozenset(fixed | {(day.month, day.day) for day in rules.holidays_in(year)})
