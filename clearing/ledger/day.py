"""One calendar day of clearing at one venue."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from functools import cache

from clearing.ledger import prices as pricing
from clearing.ledger.book import Book
from clearing.ledger.contracts import Contracts
from clearing.ledger.records import Cleared, History, Holder, Margin, Position, Price, Rates, Trade
from products.catalogue import Catalogue
from products.listings import Listing
from products.periods import DAY

NO_RATES = Rates()


class Ledger:
    """For each day in turn: `fix_prices` once, then `clear` for each share of the holders.

    `history` is asked only about days before the one in hand, and its answers are remembered.
    """

    def __init__(self, catalogue: Catalogue, history: History) -> None:
        self._contracts = Contracts(catalogue)
        self._history = cache(history)
        self.position_of = self._contracts.position_of
        self.listing_on = self._contracts.listing_on
        self.is_marked = self._contracts.is_marked
        self.is_priced = self._contracts.is_priced

    def fix_prices(
        self,
        day: date,
        held: Iterable[Listing],
        trades: Iterable[Trade],
        settlement: Mapping[Listing, int],
        last: Mapping[Listing, int],
    ) -> dict[Listing, Price]:
        """The day's prices, which the caller adds to the history. `trades` are in time order; one side is enough."""
        traded: dict[Listing, int] = {}
        late: dict[tuple[Listing, date, int], None] = {}
        for _holder, contract, traded_on, _quantity, price in self._by_position(trades, day):
            if traded_on < day:
                late[contract, traded_on, price] = None
            else:
                traded[contract] = price
        for contract, traded_on, price in late:
            for position in self._caught_up(contract, traded_on, price, {None: 1}, day, Cleared(), NO_RATES):
                if position.quantity:
                    traded.setdefault(position.contract, position.cost)
        today = {self.position_of(listing): Price(value, "last") for listing, value in last.items()}
        today |= {self.position_of(listing): Price(value) for listing, value in settlement.items()}
        wanted = {*map(self.position_of, held), *traded}
        return pricing.fixed(self._contracts, day, wanted, today, lambda each: self._history(each, day - DAY), traded)

    def clear(
        self,
        day: date,
        positions: Iterable[Position],
        trades: Iterable[Trade],
        prices: Mapping[Listing, Price],
        rates: Rates = NO_RATES,
    ) -> Cleared:
        """From the positions that the day before left. A trade of an earlier day gives correcting entries."""
        cleared = Cleared()
        book = Book(self._contracts, cleared, rates)
        for holder, contract, quantity, cost in positions:
            book.add(holder, self.position_of(contract), quantity, cost)
        late: defaultdict[tuple[Listing, date, int], Counter[Holder]] = defaultdict(Counter)
        for holder, contract, traded_on, quantity, price in self._by_position(trades, day):
            if traded_on < day:
                late[contract, traded_on, price][holder] += quantity
            else:
                book.add(holder, contract, quantity, quantity * price)
        for (contract, traded_on, price), quantities in late.items():
            for position in self._caught_up(contract, traded_on, price, quantities, day, cleared, rates):
                book.add(*position)
        cleared.margins = _netted(cleared.margins)
        book.run(day, lambda contract, _day: prices[contract].value)
        cleared.positions = list(book.positions())
        cleared.final = [each for each in cleared.positions if each.quantity and each.contract.last_trading_day == day]
        return cleared

    def _by_position(self, trades: Iterable[Trade], day: date) -> Iterator[Trade]:
        for holder, listing, traded_on, quantity, price in trades:
            if traded_on > day:
                raise ValueError(f"A trade of {traded_on} cannot be cleared on {day}.")
            contract = self.position_of(listing)
            # A within-day trade made after midnight belongs to the gas day that is still running.
            yield Trade(holder, contract, min(traded_on, contract.last_trading_day), quantity, price)

    def _caught_up(
        self,
        contract: Listing,
        traded_on: date,
        price: int,
        quantities: Mapping[Holder, int],
        day: date,
        entries: Cleared,
        rates: Rates,
    ) -> list[Position]:
        """Clears late trades alone through the days that they missed: every amount is linear in the quantity."""
        book = Book(self._contracts, entries, rates, correction=True)
        for holder, quantity in quantities.items():
            book.add(holder, contract, quantity, quantity * price)
        # Nobody may have held these contracts then, so they get stand-ins of their own, which are not kept.
        latest: dict[Listing, Price] = {}

        def earlier(each: Listing) -> Price | None:
            return self._history(each, missed) or latest.get(each)

        def price_of(each: Listing, on: date) -> int:
            return (self._history(each, on) or latest[each]).value

        missed = traded_on
        while missed < day and book.held:
            held = {position.contract for position in book.positions() if position.quantity}
            stored = {each: known for each in held if (known := self._history(each, missed))}
            latest.update(pricing.fixed(self._contracts, missed, held, stored, earlier, {contract: price}))
            book.run(missed, price_of)
            missed += DAY
        return list(book.positions())


def _netted(corrections: list[Margin]) -> list[Margin]:
    """One for each holder and contract, however many days were missed."""
    amounts: Counter[tuple[Holder, Listing]] = Counter()
    for margin in corrections:
        amounts[margin.holder, margin.contract] += margin.amount
    return [Margin(holder, contract, amount, True) for (holder, contract), amount in amounts.items() if amount]
