"""The instruments as participants and staff see them."""

from datetime import date
from typing import NamedTuple

from common import clock
from common.revision import current_revision
from products.catalogue import Catalogue, Listing, catalogue
from products.instruments.models import Instrument
from products.instruments.thresholds import Thresholds, thresholds_on
from products.switching.running import running_with
from products.venues import venue_of_segment


class Entry(NamedTuple):
    instrument: Instrument
    listing: Listing
    thresholds: Thresholds
    # The volume filter within the product's own limits.
    min_quantity: int
    max_quantity: int


def is_offered() -> bool:
    return bool(running_with("on_demand"))


def catalogues() -> dict[str, Catalogue]:
    """By running segment that lists on demand."""
    return {segment: catalogue(venue_of_segment(segment).code) for segment in running_with("on_demand")}


def families() -> dict[str, Catalogue]:
    return {
        name: products
        for segment, products in catalogues().items()
        for name, family in sorted(products.venue.families.items())
        if family.segment == segment
    }


def entry_of(instrument: Instrument, day: date, revision: int | None = None) -> Entry:
    revision = current_revision() if revision is None else revision
    products = catalogue(instrument.venue, revision)
    listing = products.resolve(instrument.code)
    thresholds, most = thresholds_on(revision, listing, day), products.limits_on(listing, day).max_quantity
    least = max(thresholds.min_quantity or 0, listing.min_quantity)
    return Entry(instrument, listing, thresholds, least, min(thresholds.max_quantity or most, most))


def current_entries() -> list[Entry]:
    """Those that have not expired, by family and delivery."""
    revision, today = current_revision(), clock.today()
    included = Instrument.objects.filter(segment__in=running_with("on_demand", revision))
    entries = (entry_of(each, today, revision) for each in included)
    current = [entry for entry in entries if today <= entry.listing.last_trading_day]
    return sorted(current, key=lambda entry: entry.listing.position)
