"""Several listings can be one position. One of them names it in the stored records."""

from collections.abc import Iterable
from datetime import date

from clearing.ledger import History, Ledger
from products.catalogue import Listing, catalogue
from products.contracts import stored, stored_many
from products.models import Contract
from products.venues import venue_of_segment


def _no_history(contract: Listing, day: date) -> None:
    return None


def naming_listing(contract: Contract | Listing, revision: int | None = None) -> Listing:
    listings = catalogue(contract.venue, revision)
    return Ledger(listings, _no_history).position_of(listings.resolve(contract.code))


def naming_contract(contract: Contract | Listing, revision: int | None = None) -> Contract:
    return stored(naming_listing(contract, revision))


def listing_on(contract: Contract | Listing, day: date, revision: int | None = None) -> Listing:
    """The position's listing on that day, or else the nearest in time."""
    found = catalogue(contract.venue, revision).find(
        contract.family, contract.first_delivery, contract.last_delivery, day, contract.place
    )
    assert found is not None
    return found


class Names:
    """Between a segment's stored contracts and the ledger's listings, for the length of one piece of work."""

    def __init__(self, segment: str) -> None:
        self.segment = segment
        self.catalogue = catalogue(venue_of_segment(segment).code)
        self.position_of = self.ledger().position_of
        self._listings: dict[int, Listing] = {}

    def ledger(self, history: History = _no_history) -> Ledger:
        return Ledger(self.catalogue, history)

    def listing(self, contract_id: int) -> Listing:
        if contract_id not in self._listings:
            self._listings[contract_id] = self.catalogue.resolve(Contract.objects.get(pk=contract_id).code)
        return self._listings[contract_id]

    def position(self, contract_id: int) -> Listing:
        return self.position_of(self.listing(contract_id))

    def ids(self, listings: Iterable[Listing]) -> dict[str, int]:
        """By code. Rows are made where they lack."""
        return {code: contract.pk for code, contract in stored_many(listings).items()}

    def listed_on(self, day: date) -> list[Listing]:
        return [listing for listing in self.catalogue.listed_on(day) if listing.segment == self.segment]
