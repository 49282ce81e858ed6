"""When a segment's day is over."""

from datetime import date, datetime

from clearing.end_of_day.naming import Names
from common import clock
from trading.models import Session
from trading.otc.service_hours import venue_close


def close_of(names: Names, day: date) -> datetime:
    """On a day without a session, the usual hour."""
    usual = clock.at(day, names.catalogue.venue.segments[names.segment].session.closes)
    return max((venue_close(listing, day) for listing in names.listed_on(day)), default=usual)


def is_over(names: Names, day: date) -> bool:
    """Every session has closed and published its prices."""
    sessions = Session.objects.filter(day=day, contract__segment=names.segment)
    unfinished = sessions.filter(closed_at=None) | sessions.filter(prices_due=True)
    return clock.now() >= close_of(names, day) and not unfinished.exists()
