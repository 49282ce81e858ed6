"""The range of prices that the variation limits leave a contract on a day."""

from datetime import date

from common.money import to_milli
from common.revision import per_revision
from products.listings import Listing
from products.switching.running import is_running, running_venues
from products.venues.schema import Product
from trading.ccp_limits import ANY_QUANTITY
from trading.engine.records import Limits
from trading.variation.models import VariationLimit
from trading.variation.reference import reference_price


def limited_segments() -> dict[str, list[Product]]:
    """The running segments whose rulebook has such limits, with their products."""
    return {
        code: [product for product in venue.products if venue.families[product.family].segment == code]
        for venue in running_venues()
        for code, segment in venue.segments.items()
        if segment.variation_limits and is_running(code)
    }


def limit_in_force(revision: int, listing: Listing, day: date) -> VariationLimit | None:
    """The latest instruction that covers the product, be it for that product or for all."""
    for limit in _latest_first(revision, listing.segment):
        if limit.effective_from <= day and limit.product in ("", listing.product):
            return limit
    return None


def band_of(revision: int, listing: Listing, day: date) -> Limits | None:
    limit = limit_in_force(revision, listing, day)
    if limit is None or limit.value is None or (price := reference_price(listing, day)) is None:
        return None
    width = abs(price) * limit.value / 100 if limit.unit == VariationLimit.Unit.PERCENT else limit.value
    # Truncated, so that no price inside the band is further away than the limit allows.
    middle, reach = to_milli(price), int(width * 1000)
    return Limits(ANY_QUANTITY, middle - reach, middle + reach)


@per_revision
def _latest_first(segment: str) -> list[VariationLimit]:
    return list(VariationLimit.objects.filter(segment=segment).order_by("-effective_from", "-pk"))
