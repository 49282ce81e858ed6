"""The price around which a variation limit lies."""

from collections.abc import Callable
from datetime import date
from decimal import Decimal

from products.listings import Listing
from trading.models import DailyPrice

Source = Callable[[Listing, date], Decimal | None]
_sources: list[Source] = []


def reference_source(source: Source) -> Source:
    """Register `source(listing, day)`: the latest settlement price before that day.

    Its answers are cached, so whoever changes one calls `common.revision.expire`.
    """
    _sources.append(source)
    return source


def reference_price(listing: Listing, day: date) -> Decimal | None:
    prices = (source(listing, day) for source in [*_sources, _last_published])
    return next((price for price in prices if price is not None), None)


def _last_published(listing: Listing, day: date) -> Decimal | None:
    prices = DailyPrice.objects.latest_versions().filter(
        contract__venue=listing.venue, contract__code=listing.code, day__lt=day, last__isnull=False
    )
    return prices.order_by("-day").values_list("last", flat=True).first()
