"""Some holders' positions, and what one day does to them."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import date

from clearing.ledger.contracts import Contracts
from clearing.ledger.records import Cleared, Delivery, Holder, Leg, Margin, Position, Rates
from clearing.ledger.valuation import valued
from products.listings import Listing

PriceOf = Callable[[Listing, date], int]
# Each holder's quantity and cost in one contract.
Holdings = dict[Holder, tuple[int, int]]


class Book:
    """Writes what it does to `entries`."""

    def __init__(self, contracts: Contracts, entries: Cleared, rates: Rates, correction: bool = False) -> None:
        self.contracts = contracts
        self.entries = entries
        self.rates = rates
        self.correction = correction
        self.held: defaultdict[Listing, Holdings] = defaultdict(dict)

    def add(self, holder: Holder, contract: Listing, quantity: int, cost: int) -> None:
        holdings = self.held[contract]
        quantity_before, cost_before = holdings.get(holder, (0, 0))
        holdings[holder] = quantity_before + quantity, cost_before + cost

    def positions(self) -> Iterator[Position]:
        for contract, holdings in self.held.items():
            for holder, (quantity, cost) in holdings.items():
                if quantity or cost:
                    yield Position(holder, contract, quantity, cost)

    def run(self, day: date, price_of: PriceOf) -> None:
        """Cascades follow the day's marks (OMIP's terms, clause 11.3)."""
        for contract in self.held:
            if self.contracts.is_marked(contract, day):
                self._mark(contract, day, price_of)
        # The longest first, so that a contract has received all its legs before it cascades itself.
        while due := [contract for contract in self.held if self._is_due(contract, day)]:
            self._cascade(max(due, key=lambda contract: (contract.volume_mwh, contract.code)), day, price_of)
        for contract in list(self.held):
            if contract.first_delivery <= day <= contract.last_delivery:
                self._deliver(contract, day)
            if contract.last_delivery <= day:
                del self.held[contract]

    def _mark(self, contract: Listing, day: date, price_of: PriceOf) -> None:
        holdings = self.held[contract]
        price = price_of(contract, day) if _any_open(holdings) else 0
        for holder, (quantity, cost) in holdings.items():
            if gain := quantity * price - cost:
                self.entries.margins.append(Margin(holder, contract, gain * contract.volume_mwh, self.correction))
                holdings[holder] = quantity, cost + gain

    def _is_due(self, contract: Listing, day: date) -> bool:
        return self.contracts.cascades(contract, day) and _any_open(self.held[contract])

    def _cascade(self, parent: Listing, day: date, price_of: PriceOf) -> None:
        closing_price = price_of(parent, day)
        legs = [(parent, -1, closing_price)] + [
            (child.contract, 1, price_of(child.contract, day) if child.at_own_price else closing_price)
            for child in self.contracts.children(parent)
        ]
        for holder, (quantity, _cost) in list(self.held[parent].items()):
            for contract, sign, price in legs if quantity else ():
                self.add(holder, contract, sign * quantity, sign * quantity * price)
                self.entries.legs.append(Leg(holder, parent, contract, sign * quantity, price, self.correction))

    def _deliver(self, contract: Listing, gas_day: date) -> None:
        self.entries.deliveries += [
            valued(Delivery(holder, contract, gas_day, quantity, cost, None, 0, self.correction), self.rates)
            for holder, (quantity, cost) in self.held[contract].items()
            if quantity or cost
        ]


def _any_open(holdings: Holdings) -> bool:
    return any(quantity for quantity, _cost in holdings.values())
