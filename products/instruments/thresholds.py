"""The operator's figures for an instrument on a day. Given the revision, they cost no query."""

from collections import defaultdict
from datetime import date, datetime
from decimal import Decimal
from typing import Any, NamedTuple

from common.revision import per_revision
from products.instruments.models import ThresholdSet
from products.listings import Listing


class Thresholds(NamedTuple):
    """None means that there is no such threshold. An instrument that nobody has assessed is illiquid."""

    liquid: bool = False
    # In MWh: compare with a quantity times the listing's `volume_mwh`.
    pre_trade_lis: int | None = None
    post_trade_lis: int | None = None
    ssti: int | None = None
    position_limit: int | None = None
    # The price band and the volume filter, ends included. Quantities are in the listing's unit.
    min_price: Decimal | None = None
    max_price: Decimal | None = None
    min_quantity: int | None = None
    max_quantity: int | None = None


def thresholds_on(revision: int, listing: Listing, day: date, known_at: datetime | None = None) -> Thresholds:
    """The instrument's own latest set, with its family's for whatever that leaves empty.

    With `known_at`, as they stood then: sets entered later are ignored.
    """
    if known_at is None:
        return _current(revision, revision, listing.venue, listing.family, listing.code, day)
    return _merged(revision, listing.venue, listing.family, listing.code, day, known_at)


def family_thresholds_on(revision: int, venue: str, family: str, day: date) -> Thresholds:
    return _current(revision, revision, venue, family, "", day)


def _merged(
    revision: int, venue: str, family: str, code: str, day: date, known_at: datetime | None = None
) -> Thresholds:
    values: dict[str, Any] = {}
    for scope in ("", code):
        sets = _sets(revision).get((venue, family, scope), [])
        known = (each for each in reversed(sets) if known_at is None or each.entered_at <= known_at)
        if latest := next((each for each in known if each.effective_from <= day), None):
            values |= {name: value for name in Thresholds._fields if (value := getattr(latest, name)) is not None}
    return Thresholds(**values)


_current = per_revision(_merged)


@per_revision
def _sets() -> dict[tuple[str, str, str], list[ThresholdSet]]:
    sets = defaultdict(list)
    for each in ThresholdSet.objects.order_by("effective_from", "pk"):
        sets[each.venue, each.family, each.code].append(each)
    return dict(sets)
