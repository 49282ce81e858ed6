"""The calendars as iCalendar (RFC 5545), for this year and the next. An event keeps its UID when its hours move."""

from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.utils.translation import gettext as _
from icalendar import Calendar, Event

from common import clock
from products.calendars import working_calendar
from products.switching.running import running_segments
from products.venues import Venue
from reporting.calendars import days

REFRESH_EVERY = timedelta(hours=6)


def sessions_file(venue: Venue) -> bytes:
    names, now = running_segments(), clock.now()
    events = []
    for day, hours in days.sessions(venue, *_span()):
        start, end = (clock.at(day, moment).astimezone(UTC) for moment in (hours.opens, hours.closes))
        events.append(_event(f"{hours.segment}-{day}", str(names[hours.segment]), start, end, now))
    return _file(_("Sessions of %(venue)s") % {"venue": venue.name}, events)


def working_days_file() -> bytes:
    """Only the exceptions to a week from Monday to Friday, as in any calendar of holidays."""
    now = clock.now()
    events = []
    for each in days.exceptions(working_calendar(), *_span()):
        summary = _("Working day") if each.is_open else _("Not a working day")
        events.append(_event(f"working-{each.day}", summary, each.day, each.day + timedelta(days=1), now))
    return _file(_("Working days"), events)


def _span() -> tuple[date, date]:
    year = clock.today().year
    return date(year, 1, 1), date(year + 1, 12, 31)


def _event(key: str, summary: str, start: date, end: date, now: datetime) -> Event:
    event = Event()
    event.add("uid", f"{key}@{urlsplit(settings.SITE_URL).hostname}")
    event.add("dtstamp", now.astimezone(UTC))
    event.add("dtstart", start)
    event.add("dtend", end)
    event.add("summary", summary)
    # It does not make its subscriber look busy.
    event.add("transp", "TRANSPARENT")
    return event


def _file(name: str, events: Iterable[Event]) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Gas exchange//Market calendar//EN")
    calendar.add("version", "2.0")
    calendar.add("name", name)
    calendar.add("x-wr-calname", name)
    calendar.add("refresh-interval", REFRESH_EVERY, parameters={"VALUE": "DURATION"})
    for event in events:
        calendar.add_component(event)
    return calendar.to_ical()
