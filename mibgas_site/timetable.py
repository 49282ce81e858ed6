"""The moments to which a test instance's clock is worth moving."""

from datetime import date, datetime, time, timedelta

from common import clock
from common.months import last_day
from products.calendars import named_calendar
from products.switching.running import RUNS_AT_FIRST, running_listings
from products.venues import DEFAULT_VENUE, SessionRules, get_venue
from trading.models.books import Phase

MID_MORNING = time(10)


def next_phase(now: datetime) -> tuple[datetime, Phase]:
    """The next change of phase. Of the segments that have one left that day, the first leads."""
    day = now.date()
    while True:
        for rules in dict.fromkeys(listing.rules for listing in running_listings(day)):
            for moment, phase in _phases(rules):
                if clock.at(day, moment) > now:
                    return clock.at(day, moment), phase
        day += timedelta(days=1)


def next_trading_day(now: datetime) -> datetime:
    """When trading opens on a later day."""
    return next_phase(clock.at(now.date(), time.max))[0]


def month_end(now: datetime) -> datetime:
    """The first moment at which this month can be invoiced."""
    return clock.at(first_of_next_month(now.date()))


def first_of_next_month(day: date) -> date:
    return last_day(day) + timedelta(days=1)


def session_under_way(now: datetime, for_at_least: timedelta = timedelta()) -> datetime:
    """`now` if the default venue is in session and will be for that long; else its next mid-morning."""
    calendar, today = named_calendar(DEFAULT_VENUE), now.date()
    if calendar.is_open(today):
        phases = _phases(get_venue(DEFAULT_VENUE).segments[RUNS_AT_FIRST].session)
        if now < clock.at(today, min(phases)[0]):
            return clock.at(today, MID_MORNING)
        if now + for_at_least < clock.at(today, max(phases)[0]):
            return now
    return clock.at(calendar.next_open(today), MID_MORNING)


def _phases(rules: SessionRules) -> list[tuple[time, Phase]]:
    starts = [
        (rules.auction_opens, Phase.AUCTION),
        (rules.auction_matches, Phase.MATCHING),
        (rules.continuous_opens, Phase.CONTINUOUS),
        (rules.closes, Phase.FINISHED),
    ]
    return [(moment, phase) for moment, phase in starts if moment is not None]
