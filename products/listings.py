from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from products.venues import SessionRules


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
    order_book: bool
    rules: SessionRules = field(repr=False)

    def __hash__(self) -> int:
        return hash(self.code)

    def __str__(self) -> str:
        return self.code

    @property
    def is_ever_listed(self) -> bool:
        return self.first_trading_day <= self.last_trading_day


class Limits(NamedTuple):
    max_quantity: int
    max_price: Decimal | None
    min_peak: int
