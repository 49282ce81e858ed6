"""The CCP's limits in force on a day (futures annex, 4.3). `ccp_limit_changes` and `widening` change them."""

from datetime import date

from msgspec.structs import replace

from common.money import to_milli
from common.revision import current_revision, per_revision
from products.listings import Listing
from trading.engine.records import Limits
from trading.models import CcpLimit

ANY_QUANTITY = 2**31 - 1


def limits_for(listing: Listing, day: date, revision: int | None = None) -> Limits | None:
    """The CCP's alone, widenings included; None where it gave none.

    A code that is only registered, and has no limits of its own, takes those of its position.
    """
    known = _of_day(current_revision() if revision is None else revision, listing.venue, day)
    position = known.get((listing.family, listing.first_delivery, listing.last_delivery), {})
    return position.get(listing.code) or (None if listing.order_book else next(iter(position.values()), None))


def limit_of(listing: Listing, day: date) -> CcpLimit | None:
    """The record behind `limits_for`."""
    position = CcpLimit.objects.filter(
        day=day,
        contract__venue=listing.venue,
        contract__family=listing.family,
        contract__first_delivery=listing.first_delivery,
        contract__last_delivery=listing.last_delivery,
    )
    own = position.filter(contract__code=listing.code).first()
    return own or (None if listing.order_book else position.order_by("pk").first())


def narrowed(own: Limits, by: Limits | None) -> Limits:
    """A product's own limits and the CCP's, as one."""
    if by is None:
        return own
    return replace(
        own,
        max_quantity=min(own.max_quantity, by.max_quantity),
        floor=max(own.floor, by.floor),
        ceiling=min(own.ceiling, by.ceiling),
    )


def in_force(limit: CcpLimit) -> Limits:
    ranges = [(each.min_price, each.max_price) for each in limit.widenings.all()]
    lows, highs = zip((limit.min_price, limit.max_price), *ranges, strict=True)
    return Limits(limit.max_quantity or ANY_QUANTITY, to_milli(min(lows)), to_milli(max(highs)))


@per_revision
def _of_day(venue: str, day: date) -> dict[tuple[str, date, date], dict[str, Limits]]:
    positions: dict[tuple[str, date, date], dict[str, Limits]] = {}
    rows = CcpLimit.objects.filter(day=day, contract__venue=venue).select_related("contract").order_by("pk")
    for limit in rows.prefetch_related("widenings"):
        contract = limit.contract
        position = positions.setdefault((contract.family, contract.first_delivery, contract.last_delivery), {})
        position[contract.code] = in_force(limit)
    return positions
