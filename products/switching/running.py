"""The segments that run, and what they list. Given the revision, nothing here costs a query."""

from datetime import date, timedelta

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from common.errors import BadInput
from common.revision import current_revision, per_revision
from products.catalogue import Listing, catalogue
from products.switching.models import SegmentSwitch
from products.venues import Venue, all_segments, all_venues, places_of, segments_with
from products.venues.schema import Product

RUNS_AT_FIRST = "futures"
LONGEST_CLOSURE = 31


def running_segments(revision: int | None = None) -> dict[str, StrOrPromise]:
    """Their names by code."""
    revision = current_revision() if revision is None else revision
    names = sorted(all_segments().items(), key=lambda item: item[0] != RUNS_AT_FIRST)
    return {code: name for code, name in names if is_running(code, revision)}


def running_with(switch: str, revision: int | None = None) -> list[str]:
    """The running segments whose venue file turns this switch on."""
    revision = current_revision() if revision is None else revision
    return [code for code in segments_with(switch) if is_running(code, revision)]


def cleared_segments() -> dict[str, StrOrPromise]:
    """The running segments, but for those whose parties settle with each other."""
    bilateral = segments_with("bilateral")
    return {code: name for code, name in running_segments().items() if code not in bilateral}


def is_running(segment: str, revision: int | None = None) -> bool:
    return running_since(segment, revision) is not None


def running_since(segment: str, revision: int | None = None) -> date | None:
    """None while it is off."""
    return _switches(current_revision() if revision is None else revision).get(segment)


def running_venues(revision: int | None = None) -> list[Venue]:
    """Those with a segment that runs, the default venue first. Their other segments may be off."""
    running = running_segments(revision)
    venues = [venue for venue in all_venues() if running.keys() & venue.segments.keys()]
    return sorted(venues, key=lambda venue: RUNS_AT_FIRST not in venue.segments)


def running_venue(code: str) -> Venue:
    venues = {venue.code: venue for venue in running_venues()}
    if venue := venues.get(code.lower()):
        return venue
    names = {"code": code[:20], "all": ", ".join(venues)}
    raise BadInput(_("There is no venue “%(code)s”. Choose from: %(all)s.") % names)


def running_products(venue: Venue) -> list[Product]:
    running = running_segments()
    return [product for product in venue.products if venue.families[product.family].segment in running]


def running_places() -> list[str]:
    return places_of(running_segments())


def running_listings(day: date, revision: int | None = None) -> list[Listing]:
    revision = current_revision() if revision is None else revision
    return [
        listing
        for venue in running_venues(revision)
        for listing in catalogue(venue.code, revision).listed_on(day)
        if is_running(listing.segment, revision)
    ]


def latest_listings(day: date, revision: int | None = None) -> list[Listing]:
    """What each segment lists that day or, if it does not trade then, on its last trading day."""
    revision = current_revision() if revision is None else revision
    return list(_latest(revision, revision, day))


@per_revision
def _latest(revision: int, day: date) -> tuple[Listing, ...]:
    found: list[Listing] = []
    for venue in running_venues(revision):
        listings = catalogue(venue.code, revision)
        for segment in (code for code in venue.segments if is_running(code, revision)):
            days = (day - timedelta(days=back) for back in range(LONGEST_CLOSURE))
            by_day = ([each for each in listings.listed_on(past) if each.segment == segment] for past in days)
            found += next(filter(None, by_day), [])
    return tuple(found)


@per_revision
def _switches() -> dict[str, date | None]:
    switched = {each.segment: each.since if each.is_running else None for each in SegmentSwitch.objects.all()}
    return {RUNS_AT_FIRST: date.min, **switched}
