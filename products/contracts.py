"""The database row for a listing, made when something first refers to it.

Nothing is cached here: a row made in a transaction that rolls back must not be remembered.
"""

from collections.abc import Iterable
from itertools import groupby
from operator import attrgetter

from products.listings import Listing
from products.models import Contract

_COPIED = [field.name for field in Contract._meta.fields if not field.primary_key]


def stored(listing: Listing) -> Contract:
    return stored_many([listing])[listing.code]


def stored_many(listings: Iterable[Listing]) -> dict[str, Contract]:
    """By code."""
    contracts: dict[str, Contract] = {}
    # Sorted, so that transactions that make the same rows wait for each other in one order.
    for venue, group in groupby(sorted(set(listings), key=attrgetter("venue", "code")), attrgetter("venue")):
        wanted = {listing.code: listing for listing in group}
        found = _fetch(venue, wanted)
        if missing := [_row(listing) for code, listing in wanted.items() if code not in found]:
            Contract.objects.bulk_create(missing, ignore_conflicts=True)
            found |= _fetch(venue, [contract.code for contract in missing])
        contracts |= found
    return contracts


def _fetch(venue: str, codes: Iterable[str]) -> dict[str, Contract]:
    return {contract.code: contract for contract in Contract.objects.filter(venue=venue, code__in=list(codes))}


def _row(listing: Listing) -> Contract:
    return Contract(**{name: getattr(listing, name) for name in _COPIED})
