"""A session's published figures (rule 7.5.1)."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import floor
from typing import NamedTuple, Protocol

from trading.engine.records import Quotes


class Priced(Protocol):
    @property
    def at(self) -> int: ...
    @property
    def price(self) -> int: ...
    @property
    def quantity(self) -> int: ...
    @property
    def auction(self) -> bool: ...


class PriceRules(NamedTuple):
    # Prices are rounded up to a multiple of this.
    unit: int
    last_window_from: int
    last_margin: int
    last_quantity: int
    midpoint_spread: int
    last_single_quantity: int


class Figures(NamedTuple):
    reference: int | None
    auction: int | None
    last: int | None
    maximum: int | None
    minimum: int | None
    spread_basis_points: int | None
    quantity: int


def figures(trades: Sequence[Priced], quotes: Quotes, rules: PriceRules) -> Figures:
    """`trades` are the session's standing auction and continuous trades, oldest first."""
    return Figures(
        reference=_mean_rounded_up(((trade.price, trade.quantity) for trade in trades), rules.unit),
        auction=next((trade.price for trade in trades if trade.auction), None),
        last=_last_price(trades, quotes, rules),
        maximum=max((trade.price for trade in trades), default=None),
        minimum=min((trade.price for trade in trades), default=None),
        spread_basis_points=_mean_spread_rounded_half_up(quotes),
        quantity=sum(trade.quantity for trade in trades),
    )


def _last_price(trades: Sequence[Priced], quotes: Quotes, rules: PriceRules) -> int | None:
    if spread := quotes.close or quotes.fallback:
        low, high = sorted(spread)
        late = [
            (trade.price, trade.quantity)
            for trade in trades
            if trade.at >= rules.last_window_from
            and trade.quantity >= rules.last_quantity
            and low - rules.last_margin <= trade.price <= high + rules.last_margin
        ]
        if late:
            return _mean_rounded_up(late, rules.unit)
        if high - low <= rules.midpoint_spread:
            return _mean_rounded_up([(low, 1), (high, 1)], rules.unit)
    wanted = rules.last_quantity
    latest = []
    for trade in reversed(trades):
        latest.append((trade.price, min(trade.quantity, wanted)))
        wanted -= trade.quantity
        if wanted <= 0:
            return _mean_rounded_up(latest, rules.unit)
    return next((trade.price for trade in reversed(trades) if trade.quantity >= rules.last_single_quantity), None)


def _mean_rounded_up(weighted_prices: Iterable[tuple[int, int]], unit: int) -> int | None:
    value = weight = 0
    for price, quantity in weighted_prices:
        value += price * quantity
        weight += quantity
    return -(-value // (weight * unit)) * unit if weight else None


def _mean_spread_rounded_half_up(quotes: Quotes) -> int | None:
    spreads = [Fraction(10_000 * (ask - bid), bid) for bid, ask in quotes.samples if ask > bid > 0]
    return floor(sum(spreads, Fraction(0)) / len(spreads) + Fraction(1, 2)) if spreads else None
