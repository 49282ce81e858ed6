"""What the engine works on. Prices are thousandths of a euro; times are microseconds since 1970, UTC.

These are written to the journal, so a field is never renamed, and a new one has a default.
"""

from typing import Literal

from msgspec import Struct

Status = Literal["open", "filled", "cancelled", "killed", "expired", "withdrawn"]
StepKind = Literal["auction", "match", "continuous", "close"]
Spread = tuple[int, int]

# Where a product has no limit of its own: 100,000 €/MWh either way.
PRICE_BOUND = 100_000_000


class Refusal(Exception):
    """The rules do not allow a command. Nothing has changed."""

    def __init__(self, code: str, **facts: object) -> None:
        super().__init__(code)
        self.code = code
        self.facts = facts


class Order(Struct, omit_defaults=True, gc=False):
    id: int
    owner: int
    buy: bool
    # A market order stands at the bound.
    price: int
    # What has not traded, hidden part included.
    quantity: int
    type: str = "limit"
    # A name, or the last day as YYYY-MM-DD.
    validity: str = "session"
    peak: int = 0
    step: int = 0
    portfolio: int = 0
    visible: int = 0
    priority: int = 0
    filled: int = 0
    status: Status = "open"
    reason: str = ""
    # Counts on with each modification that costs the order its priority.
    case: int = 1


class Trade(Struct, omit_defaults=True, frozen=True, gc=False):
    number: int
    at: int
    buy_order: int
    sell_order: int
    buyer: int
    seller: int
    price: int
    quantity: int
    auction: bool = False


class Step(Struct, frozen=True):
    at: int
    kind: StepKind


class Limits(Struct, frozen=True, omit_defaults=True):
    """Hard limits, all inclusive."""

    max_quantity: int
    floor: int = -PRICE_BOUND
    ceiling: int = PRICE_BOUND
    min_peak: int = 1


class Sampling(Struct, frozen=True):
    """When the best prices are noted for rule 7.5."""

    first_at: int
    last_at: int
    every: int
    fallback_at: int


class Terms(Struct, frozen=True, omit_defaults=True):
    tick: int
    min_quantity: int
    quantity_step: int
    order_types: tuple[str, ...]
    validities: tuple[str, ...]
    sampling: Sampling
    reduction_keeps_priority: bool = False
    # How far ahead a good-till-date order may end. With 0 there are none.
    longest_validity_days: int = 0
    # Whether counterparties are screened for credit, which an auction cannot do.
    screened: bool = False


class Quotes(Struct, omit_defaults=True):
    """Best purchase and best sale, at the moments when the book had both."""

    samples: list[Spread] = []
    fallback: Spread | None = None
    close: Spread | None = None


class CarryOver(Struct, omit_defaults=True):
    """All that one session hands to the next."""

    orders: list[Order] = []
    last_priority: int = 0
    last_trade: int = 0
    interrupted: bool = False
