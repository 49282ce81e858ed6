"""A session's standing trades, with the running totals that screens ask for."""

from collections import Counter

from trading.engine.records import Trade


class Tape:
    def __init__(self) -> None:
        self.trades: list[Trade] = []
        self.quantity = 0
        self.net_positions: Counter[int] = Counter()

    @property
    def last_price(self) -> int | None:
        return self.trades[-1].price if self.trades else None

    def without(self, numbers: set[int]) -> "Tape":
        tape = Tape()
        for trade in self.trades:
            if trade.number not in numbers:
                tape.add(trade)
        return tape

    def add(self, trade: Trade) -> None:
        self.trades.append(trade)
        self.quantity += trade.quantity
        self.net_positions[trade.buyer] += trade.quantity
        self.net_positions[trade.seller] -= trade.quantity
