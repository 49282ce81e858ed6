"""Whether the supervision holds an instrument. It costs no query, so order entry can ask."""

from common.revision import current_revision, per_revision
from products.catalogue import Listing
from products.venues import get_segment
from trading.volatility.models import Halt


def is_halted(listing: Listing, revision: int | None = None) -> bool:
    if not get_segment(listing.segment).error_trades:
        return False
    held = _held(current_revision() if revision is None else revision)
    return any(codes is None or listing.code in codes for codes in held)


@per_revision
def _held() -> list[list[str] | None]:
    return list(Halt.objects.filter(ended_at=None).values_list("codes", flat=True))
