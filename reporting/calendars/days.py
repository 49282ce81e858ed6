"""The days and hours that are public: when each segment trades, and which days are working days."""

from calendar import Calendar as Weeks
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date, time

from products.calendars import EVERY_DAY, Calendar, named_calendar
from products.switching.running import running_products, running_segments
from products.venues import Venue
from trading.models import HoursChange

STEPS = ("auction_opens", "auction_matches", "continuous_opens", "closes")
SATURDAY = 5


@dataclass(frozen=True)
class Hours:
    segment: str
    # Some of its products trade on every calendar day.
    every_day: bool
    auction_opens: time | None
    auction_matches: time | None
    continuous_opens: time
    closes: time

    @property
    def opens(self) -> time:
        return self.auction_opens or self.continuous_opens

    @property
    def name(self) -> str:
        return str(running_segments()[self.segment])


@dataclass(frozen=True)
class Day:
    day: date
    is_open: bool

    @property
    def is_exception(self) -> bool:
        """A closed weekday, or an open Saturday or Sunday."""
        return self.is_open != (self.day.weekday() < SATURDAY)


def usual_hours(venue: Venue) -> list[Hours]:
    running = running_segments()
    daily = {venue.families[product.family].segment for product in running_products(venue) if product.every_day}
    return [
        Hours(code, code in daily, *(getattr(segment.session, step) for step in STEPS))
        for code, segment in venue.segments.items()
        if code in running
    ]


def sessions(venue: Venue, first: date, last: date) -> Iterator[tuple[date, Hours]]:
    """With the hours that staff have set for the whole market or a segment, but not for single contracts."""
    changes = defaultdict(list)
    for change in HoursChange.objects.filter(day__range=(first, last), contract=None).order_by("pk"):
        changes[change.day].append(change)
    for usual in usual_hours(venue):
        for day in (EVERY_DAY if usual.every_day else named_calendar(venue.code)).open_days(first, last):
            moved = {
                step: getattr(change, step)
                for change in changes.get(day, ())
                for step in STEPS
                if change.segment in ("", usual.segment) and None not in (getattr(change, step), getattr(usual, step))
            }
            yield day, replace(usual, **moved) if moved else usual


def exceptions(calendar: Calendar, first: date, last: date) -> list[Day]:
    days = (Day(day, calendar.is_open(day)) for day in EVERY_DAY.open_days(first, last))
    return [day for day in days if day.is_exception]


def month_grid(calendar: Calendar, year: int, month: int) -> list[list[Day | None]]:
    """Weeks from Monday, with None for another month's days."""
    return [
        [Day(day, calendar.is_open(day)) if day.month == month else None for day in week]
        for week in Weeks().monthdatescalendar(year, month)
    ]
