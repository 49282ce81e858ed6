"""Includes contracts in a segment that lists on demand (CIMD OTF circular, section 3)."""

from collections.abc import Iterable
from datetime import date

from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import Refused
from common.models import User
from products.catalogue import Catalogue, Listing
from products.instruments.models import Instrument


def include_missing(listings: Iterable[Listing], user: User | None = None, reason: str = "") -> list[Instrument]:
    """Those that were not included yet. The caller holds the instance's lock."""
    today, included = clock.today(), []
    for listing in (each for each in listings if each.on_demand):
        terms = {"segment": listing.segment, "family": listing.family, "reason": reason}
        instrument, created = Instrument.objects.get_or_create(
            venue=listing.venue, code=listing.code, defaults={"included_on": today, "status_since": today, **terms}
        )
        if created:
            audit.record(user, "products.instrument_included", instrument, reason=reason)
            included.append(instrument)
    return included


def is_active(catalogue: Catalogue, listing: Listing) -> bool:
    instrument = catalogue.instruments.get(listing.code)
    return instrument is None or instrument.status == Instrument.Status.ACTIVE


def require_active(catalogue: Catalogue, listing: Listing) -> None:
    """Refuse an instrument that is suspended or excluded. It costs no query."""
    if is_active(catalogue, listing):
        return
    instrument = catalogue.instruments[listing.code]
    facts: dict[str, str | date] = {"code": listing.code, "day": instrument.status_since, "reason": instrument.reason}
    if instrument.status == Instrument.Status.SUSPENDED:
        text = _("%(code)s has been suspended from trading since %(day)s (section 4). Reason: %(reason)s")
        raise Refused("instrument_suspended", text % facts)
    text = _("%(code)s was excluded from trading on %(day)s (section 4). Reason: %(reason)s")
    raise Refused("instrument_excluded", text % facts)
