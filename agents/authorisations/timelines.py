"""One party's level of authorisation, day by day: periods in order, none overlapping."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from typing import NamedTuple

from agents.authorisations.models import DatedRight, Level

DAY = timedelta(days=1)
RANK: dict[str, int] = {Level.NONE: 0, Level.PARTIAL: 1, Level.TOTAL: 2}


class Period(NamedTuple):
    first: date
    last: date  # included; `date.max` if it has no end
    level: str

    @classmethod
    def of(cls, right: DatedRight) -> "Period":
        return cls(right.valid_from, right.last_day, right.level)

    def overlaps(self, other: "Period") -> bool:
        return self.first <= other.last and other.first <= self.last


Timeline = tuple[Period, ...]


def overlay(timeline: Timeline, periods: Iterable[Period]) -> Timeline:
    """Each period takes the place of what was said of its days."""
    for new in periods:
        before = [old._replace(last=min(old.last, new.first - DAY)) for old in timeline if old.first < new.first]
        after = [old._replace(first=max(old.first, new.last + DAY)) for old in timeline if old.last > new.last]
        timeline = joined([*before, new, *after])
    return timeline


def joined(periods: Iterable[Period]) -> Timeline:
    timeline: list[Period] = []
    for period in periods:
        if timeline and timeline[-1].level == period.level and timeline[-1].last == period.first - DAY:
            timeline[-1] = timeline[-1]._replace(last=period.last)
        else:
            timeline.append(period)
    return tuple(timeline)


def since(timeline: Timeline, day: date) -> Timeline:
    return tuple(period._replace(first=max(period.first, day)) for period in timeline if period.last >= day)


def in_effect(timeline: Timeline, in_use_from: date | None) -> Timeline:
    """With the gaps filled: authorised until full lists are in use, and not from then on."""
    unlisted = [Period(in_use_from, date.max, Level.NONE)] if in_use_from else []
    return overlay((Period(date.min, date.max, Level.TOTAL),), [*unlisted, *timeline])


def lowered(before: Timeline, after: Timeline) -> Timeline:
    """The days of which both speak and `after` allows less, with their new level."""
    return joined(new for level, new in _common(before, after) if RANK[new.level] < RANK[level])


def raised(before: Timeline, after: Timeline) -> Timeline:
    return joined(new for level, new in _common(before, after) if RANK[new.level] > RANK[level])


def _common(before: Timeline, after: Timeline) -> Iterator[tuple[str, Period]]:
    for old in before:
        for new in filter(old.overlaps, after):
            yield old.level, Period(max(old.first, new.first), min(old.last, new.last), new.level)
