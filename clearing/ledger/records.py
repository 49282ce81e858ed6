"""What the ledger takes and gives.

Prices are thousandths of a euro for one MWh, and amounts thousandths of a euro, positive when the holder receives them.
Quantities are MWh a day, positive when long. A holder is any hashable key. A `contract` is the listing that stands for
its position (`Ledger.position_of`).
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Literal, NamedTuple

from products.listings import Listing

Holder = Any
Source = Literal["settlement", "last", "previous", "parent", "trade"]


class Trade(NamedTuple):
    """One side of a trade. Its cancellation is the same side with the opposite quantity."""

    holder: Holder
    listing: Listing
    day: date
    quantity: int
    price: int


class Position(NamedTuple):
    holder: Holder
    contract: Listing
    quantity: int
    # What is still to be paid on each gas day: quantity times mark, or without margin the sum of quantity times price.
    cost: int


class Price(NamedTuple):
    value: int
    source: Source = "settlement"

    @property
    def is_stand_in(self) -> bool:
        return self.source != "settlement"


# The latest price fixed for a contract on or before a day.
History = Callable[[Listing, date], Price | None]


class Margin(NamedTuple):
    holder: Holder
    contract: Listing
    amount: int
    correction: bool = False


class Leg(NamedTuple):
    """A transaction of a cascade. In the closing leg, `contract` is `parent`."""

    holder: Holder
    parent: Listing
    contract: Listing
    quantity: int
    price: int
    correction: bool = False


class Delivery(NamedTuple):
    holder: Holder
    contract: Listing
    gas_day: date
    quantity: int
    cost: int
    # None while it is held for want of an index or a tariff.
    value: int | None = None
    # The part of the value that is due to the imbalance tariff. No other holder pays or receives it.
    imbalance: int = 0
    correction: bool = False


@dataclass(frozen=True, slots=True)
class Rates:
    """What deliveries are valued at, beside their own cost."""

    # By the index's name and the gas day.
    indices: Mapping[tuple[str, date], int] = field(default_factory=dict)
    imbalance_tariffs: Mapping[date, int] = field(default_factory=dict)
    lost_standing: Callable[[Holder, date], bool] = lambda holder, gas_day: False


@dataclass(slots=True)
class Cleared:
    """The outcome of one day."""

    # All that is left to mark, cascade or deliver: the next day's input.
    positions: list[Position] = field(default_factory=list)
    margins: list[Margin] = field(default_factory=list)
    legs: list[Leg] = field(default_factory=list)
    # Those of `positions` whose last trading day this was.
    final: list[Position] = field(default_factory=list)
    deliveries: list[Delivery] = field(default_factory=list)
