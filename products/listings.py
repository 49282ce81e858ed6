from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from products.venues.schema import Cascade, QuantityUnit, SessionRules, Settlement


class PositionKey(NamedTuple):
    """What listings that are one position have in common."""

    venue: str
    family: str
    place: str
    first_delivery: date
    last_delivery: date


@dataclass(frozen=True, slots=True)
class Listing:
    """A contract under one code, with its terms. If no session lists it, its last trading day is before its first."""

    venue: str
    code: str
    product: str
    segment: str
    family: str
    tenor: str
    place: str
    first_delivery: date
    last_delivery: date
    first_trading_day: date
    last_trading_day: date
    volume_mwh: int
    tick: Decimal
    registration_tick: Decimal
    min_price: Decimal | None
    min_quantity: int
    quantity_step: int
    registration_min_quantity: int
    registration_quantity_step: int
    order_book: bool
    # Traded on every calendar day, whatever the venue's calendar says.
    every_day: bool
    marked_to_market: bool
    imbalance_tariff: bool
    # If the price is a spread: the index to which it is added on each gas day.
    index: str | None
    # None for a contract that goes to delivery.
    cascade: Cascade | None
    rules: SessionRules = field(repr=False)
    bilateral: bool = False
    on_demand: bool = False
    commodity: str = "gas"
    settlement: Settlement = "physical"
    unit: QuantityUnit = "MWh/d"

    def __hash__(self) -> int:
        return hash(self.code)

    def __str__(self) -> str:
        return self.code

    @property
    def position(self) -> PositionKey:
        return PositionKey(self.venue, self.family, self.place, self.first_delivery, self.last_delivery)

    @property
    def tick_value(self) -> Decimal:
        """What one tick is worth, in euros, on one unit of quantity."""
        return self.tick * self.volume_mwh

    @property
    def registration_tick_value(self) -> Decimal:
        return self.registration_tick * self.volume_mwh

    @property
    def is_ever_listed(self) -> bool:
        return self.first_trading_day <= self.last_trading_day


class Limits(NamedTuple):
    max_quantity: int
    max_price: Decimal | None
    min_peak: int
