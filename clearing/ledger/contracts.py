"""What clearing asks of the catalogue, remembered."""

from datetime import date
from functools import cache
from typing import NamedTuple

from products import cascades
from products.catalogue import Catalogue
from products.listings import Listing


class Child(NamedTuple):
    contract: Listing
    at_own_price: bool


class Contracts:
    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.position_of = cache(catalogue.final_listing)
        self.listing_on = cache(self._listing_on)
        self.children = cache(self._children)

    def trades_on(self, contract: Listing, day: date) -> bool:
        """A cascade can open a position before its first session, so only the last one bounds it."""
        return day <= contract.last_trading_day and self.catalogue.calendar_of(contract).is_open(day)

    def is_marked(self, contract: Listing, day: date) -> bool:
        return contract.marked_to_market and self.trades_on(contract, day)

    def cascades(self, contract: Listing, day: date) -> bool:
        """Also after the last trading day, which a change of calendar may have moved into the past."""
        return contract.cascade is not None and day >= contract.last_trading_day

    def is_priced(self, contract: Listing) -> bool:
        """Whether it ever needs a settlement price."""
        return contract.marked_to_market or contract.cascade is not None

    def _listing_on(self, contract: Listing, day: date) -> Listing:
        period = contract.first_delivery, contract.last_delivery
        return self.catalogue.find(contract.family, *period, day, contract.place) or contract

    def _children(self, parent: Listing) -> tuple[Child, ...]:
        at_own_price = parent.cascade is not None and parent.cascade.price == "child"
        listings = cascades.children(self.catalogue, parent)
        return tuple(Child(self.position_of(listing), at_own_price) for listing in listings)
