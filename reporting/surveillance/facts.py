"""What detectors are given and what they give back, in the engine's units: thousandths of a euro, and microseconds."""

from bisect import bisect_right
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal, NamedTuple

from trading.engine.prices import PriceRules
from trading.engine.records import Quotes


class Deal(NamedTuple):
    reference: str
    at: int
    origin: str
    price: int
    quantity: int
    buyer: int
    seller: int
    cancelled: bool = False
    # The journal entry that made it. None outside the book.
    sequence: int | None = None
    # When an OTC trade's price was put forward, which may be long before it was confirmed.
    registered_at: int | None = None
    # How much each side's order was showing just before. Nothing, for the order that came in.
    buyer_showed: int = 0
    seller_showed: int = 0

    @property
    def auction(self) -> bool:
        return self.origin == "auction"


class OrderEvent(NamedTuple):
    """Something that an agent did to its order. A withdrawal has the terms that the order had until then."""

    sequence: int
    at: int
    action: Literal["entered", "modified", "withdrawn"]
    order: int
    owner: int
    buy: bool
    price: int | None
    quantity: int
    # How much of what others could see it took out of the book.
    removed: int = 0


class Best(NamedTuple):
    """The best prices on show from that moment on."""

    at: int
    bid: int | None
    ask: int | None


class Tie(NamedTuple):
    """Agents that have the same tie are linked."""

    kind: Literal["recorded", "vat", "representative"]
    identity: int | str
    name: str


@dataclass(frozen=True)
class SessionFacts:
    """Each sequence is in order of time."""

    closed_at: int
    deals: Sequence[Deal]
    events: Sequence[OrderEvent]
    best: Sequence[Best]
    ties: Mapping[int, set[Tie]]
    quotes: Quotes
    price_rules: PriceRules
    previous_price: int | None

    def best_at(self, at: int) -> Best:
        place = bisect_right(self.best, at, key=lambda best: best.at)
        return self.best[place - 1] if place else Best(at, None, None)


@dataclass(frozen=True)
class Finding:
    # The same whenever the same thing is found in the session.
    key: str
    at: int
    agents: tuple[int, ...]
    # Named as in `evidence.FIGURES`. Prices are in euros here.
    figures: Mapping[str, int | Decimal]
    deals: Sequence[Deal] = ()
    events: Sequence[OrderEvent] = ()
    ties: Sequence[Tie] = ()
