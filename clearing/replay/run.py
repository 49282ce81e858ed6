"""Takes trades through the ledger day by day, with the history of prices in memory."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from operator import itemgetter

from clearing.ledger import Cleared, Ledger, Position, Price, Rates, Trade
from products.catalogue import Catalogue, Listing


class LedgerRun:
    def __init__(self, catalogue: Catalogue, rates: Rates) -> None:
        self.ledger = Ledger(catalogue, self.price_on)
        self.rates = rates
        self.positions: list[Position] = []
        self._history: defaultdict[Listing, list[tuple[date, Price]]] = defaultdict(list)

    def price_on(self, contract: Listing, day: date) -> Price | None:
        fixed = self._history[contract]
        place = bisect_right(fixed, day, key=itemgetter(0))
        return fixed[place - 1][1] if place else None

    def clear(
        self, day: date, trades: Iterable[Trade], settlement: Mapping[Listing, int], last: Mapping[Listing, int]
    ) -> tuple[dict[Listing, Price], Cleared]:
        """To be called for every calendar day in turn."""
        trades = list(trades)
        held = {position.contract for position in self.positions if position.quantity}
        prices = self.ledger.fix_prices(day, held, trades, settlement, last)
        for contract, price in prices.items():
            self._history[contract].append((day, price))
        cleared = self.ledger.clear(day, self.positions, trades, prices, self.rates)
        self.positions = cleared.positions
        return prices, cleared
