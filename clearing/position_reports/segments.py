"""The segments whose positions are reported, and their business days."""

from datetime import date, datetime, time

from django.utils.translation import gettext as _

from agents.access import Actor, Right
from common import clock
from common.errors import BadInput, Refused
from products.calendars import Calendar
from products.catalogue import Listing, catalogue
from products.switching.running import running_with
from products.venues import segments_with, venue_of_segment
from trading.standing_instructions import schedule_of
from trading.units import from_micros

CORRECTIONS_END = time(14)


def reported_segments() -> list[str]:
    """Running or not: positions outlive the trading."""
    return list(segments_with("position_reports"))


def any_runs() -> bool:
    return bool(running_with("position_reports"))


def calendar_of(segment: str) -> Calendar:
    return catalogue(venue_of_segment(segment).code).calendar


def has_closed(segment: str, day: date) -> bool:
    """The close is that of the last book, with any extension of its hours."""
    if day != clock.today():
        return day < clock.today()
    venue, now = venue_of_segment(segment), clock.now()
    if now < clock.at(day, venue.segments[segment].session.closes):
        return False
    listings = [each for each in catalogue(venue.code).listed_on(day) if each.segment == segment]
    return all(from_micros(step.at) <= now for listing in listings for step in schedule_of(listing, day))


def corrections_end(segment: str, day: date) -> datetime:
    return clock.at(calendar_of(segment).next_open(day), CORRECTIONS_END)


def instrument_named(code: str) -> Listing:
    for segment in reported_segments():
        try:
            listing = catalogue(venue_of_segment(segment).code).resolve(code)
        except BadInput:
            continue
        if listing.segment == segment:
            return listing
    raise BadInput(_("“%s” is not an instrument whose positions are reported.") % code[:60])


def may_report(actor: Actor) -> bool:
    return actor.may(Right.TRADE) or actor.may(Right.RISK)


def require_may_report(actor: Actor) -> None:
    if not may_report(actor):
        raise Refused(
            "permission_denied", _("Only a trader, a risk officer or an administrator may do this."), status=403
        )
