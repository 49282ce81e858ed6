"""Where each running segment's end of day stands, for staff."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from clearing.end_of_day.naming import Names
from clearing.end_of_day.queries import last_cleared
from clearing.end_of_day.run import held_alerts, next_day
from clearing.end_of_day.timing import is_over
from clearing.settlement_prices import finalising
from clearing.settlement_prices.proposal import has_prices
from common import clock
from products.periods import DAY
from products.switching.running import cleared_segments


class State(NamedTuple):
    segment: str
    name: StrOrPromise
    cleared_until: date | None
    next_day: date | None
    words: str
    # The days whose settlement prices staff may want to open.
    price_days: list[date]


def states() -> Iterator[State]:
    for segment, name in cleared_segments().items():
        names, latest, due = Names(segment), last_cleared(segment), next_day(segment)
        days = {*finalising.open_days(segment), *(each for each in (due, clock.today()) if each)}
        price_days = [day for day in sorted(days) if day <= clock.today() and names.listed_on(day)]
        cleared_until = latest.day if latest else None
        yield State(segment, name, cleared_until, due, _words(names, due), price_days if has_prices(segment) else [])


def count_overdue() -> int:
    """Segments that have begun clearing and have not yet cleared yesterday."""
    yesterday = clock.today() - DAY
    return sum(1 for segment in cleared_segments() if (latest := last_cleared(segment)) and latest.day < yesterday)


def _words(names: Names, day: date | None) -> str:
    if day is None:
        return _("Nothing has been traded yet.")
    if not is_over(names, day):
        return _("Waiting for the close.")
    if finalising.awaits_prices(names, day):
        if deadline := finalising.deadline_of(names, day):
            return _("Waiting for the settlement prices, which become final at %s.") % f"{deadline:%H:%M}"
        return _("Waiting for staff to make the settlement prices final.")
    return " ".join(raised.text for raised in held_alerts(names.segment)) or _("Being cleared.")
