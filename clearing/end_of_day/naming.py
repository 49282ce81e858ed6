"""Listings with the same family and delivery days are one position. One of them names it in the stored records."""

from datetime import date

from products.catalogue import Listing, catalogue
from products.contracts import stored
from products.models import Contract


def naming_listing(contract: Contract | Listing, revision: int | None = None) -> Listing:
    """The first of the position's listings that has an order book, or else its first."""
    listings = catalogue(contract.venue, revision)._fitting(
        contract.family, contract.first_delivery, contract.last_delivery
    )
    return next((listing for listing in listings if listing.order_book), listings[0])


def naming_contract(contract: Contract | Listing, revision: int | None = None) -> Contract:
    return stored(naming_listing(contract, revision))


def listing_on(contract: Contract | Listing, day: date, revision: int | None = None) -> Listing:
    """The position's listing on that day, or else the nearest in time."""
    found = catalogue(contract.venue, revision).find(
        contract.family, contract.first_delivery, contract.last_delivery, day
    )
    assert found is not None
    return found
