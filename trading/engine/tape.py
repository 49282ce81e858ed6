"""A session's standing trades, with the totals that screens ask for."""

from collections import Counter
from collections.abc import Iterable

from trading.engine.records import Trade


class Tape:
    """Trades are only ever appended. The totals catch up when they are read, which matching never does."""

    def __init__(self, trades: Iterable[Trade] = ()) -> None:
        self.trades = list(trades)
        self._counted = 0
        self._quantity = 0
        self._net_positions: Counter[int] = Counter()
        self._trade_counts: Counter[int] = Counter()

    @property
    def last_price(self) -> int | None:
        return self.trades[-1].price if self.trades else None

    @property
    def quantity(self) -> int:
        self._count()
        return self._quantity

    @property
    def net_positions(self) -> Counter[int]:
        self._count()
        return self._net_positions

    @property
    def trade_counts(self) -> Counter[int]:
        """To how many trades each agent is a party."""
        self._count()
        return self._trade_counts

    def without(self, numbers: set[int]) -> "Tape":
        return Tape(trade for trade in self.trades if trade.number not in numbers)

    def _count(self) -> None:
        for trade in self.trades[self._counted :]:
            self._quantity += trade.quantity
            self._net_positions[trade.buyer] += trade.quantity
            self._net_positions[trade.seller] -= trade.quantity
            self._trade_counts.update((trade.buyer, trade.seller))
        self._counted = len(self.trades)
