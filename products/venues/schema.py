"""The format of a venue file. docs/products.md explains each key."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import time
from decimal import Decimal
from typing import Annotated, Literal

from holidays import HolidayBase, country_holidays
from msgspec import Meta, Struct

from products import codes
from products.periods import TENORS, Unit

Positive = Annotated[int, Meta(ge=1)]
Key = Annotated[str, Meta(pattern=r"^[a-z][a-z0-9-]*$", max_length=60)]
ShortKey = Annotated[str, Meta(pattern=r"^[a-z][a-z0-9-]*$", max_length=20)]
MonthAndDay = Annotated[str, Meta(pattern=r"^(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])$")]
OrderType = Literal["limit", "market", "fak", "fok", "iceberg", "aon", "minvol"]
Validity = Literal["session", "auction", "carry", "date"]

FINEST_TICK = Decimal("0.001")


class Table(Struct, frozen=True, forbid_unknown_fields=True):
    pass


class CalendarRules(Table, frozen=True):
    holidays: str | None = None
    subdivision: str | None = None
    also_closed: tuple[MonthAndDay, ...] = ()
    weekends_open: bool = False

    def __post_init__(self) -> None:
        try:
            self.holidays_in(2000)
        except NotImplementedError as error:
            raise ValueError(f"`holidays`: {error}") from None

    def holidays_in(self, year: int) -> HolidayBase:
        if self.holidays is None:
            return HolidayBase()
        return country_holidays(self.holidays, subdiv=self.subdivision, years=year, language="en_US")


class PriceRules(Table, frozen=True):
    """The numbers in the method for the daily prices (MIBGAS Derivatives Rules, 7.5)."""

    samples_from: time
    samples_until: time
    sample_minutes: Positive
    fallback_spread_at: time
    last_window_minutes: Positive
    last_margin: Decimal
    last_quantity: Positive
    midpoint_spread: Decimal
    last_single_quantity: Positive


class SessionRules(Table, frozen=True):
    continuous_opens: time
    closes: time
    order_types: tuple[OrderType, ...]
    validities: tuple[Validity, ...]
    prices: PriceRules
    auction_opens: time | None = None
    auction_matches: time | None = None
    notice_band: Decimal | None = None

    def __post_init__(self) -> None:
        if (self.auction_opens is None) != (self.auction_matches is None):
            raise ValueError("`auction_opens` and `auction_matches` go together")
        steps = [step for step in (self.auction_opens, self.auction_matches, self.continuous_opens) if step is not None]
        if steps != sorted(steps) or self.closes <= self.continuous_opens:
            raise ValueError("`auction_opens`, `auction_matches`, `continuous_opens` and `closes` must be in order")


class Series(Table, frozen=True):
    """One code under which a product is listed. It ends when the product's next series begins."""

    key: Key
    code: str
    ahead: Positive
    fixed: bool = False
    order_book: bool = True

    def __post_init__(self) -> None:
        names = codes.placeholders_in(self.code)
        if unknown := [name for name in names if name not in codes.PLACEHOLDERS]:
            raise ValueError(f"`code` has the unknown placeholder {{{unknown[0]}}}")
        if "yy" not in names:
            raise ValueError("`code` must hold the year")
        _refuse_repeats("`code`: placeholder", names)


class Product(Table, frozen=True):
    key: Key
    name: str
    family: str
    tenor: str
    series: Annotated[tuple[Series, ...], Meta(min_length=1)]
    tick: Decimal
    until: Annotated[int, Meta(ge=0)] = 1
    ends_early: Annotated[int, Meta(ge=0)] = 0
    min_delivery_days: Positive = 1
    extends_to: Positive | None = None

    def __post_init__(self) -> None:
        if self.tenor not in TENORS:
            raise ValueError(f"`tenor` must be one of {', '.join(TENORS)}")
        _check_tick("tick", self.tick)

    @property
    def unit(self) -> Unit:
        return TENORS[self.tenor].unit


class Family(Table, frozen=True):
    segment: str
    place: str
    registration_tick: Decimal
    max_quantity: Positive
    min_price: Decimal | None = None
    min_quantity: Positive = 1
    quantity_step: Positive = 1

    def __post_init__(self) -> None:
        _check_tick("registration_tick", self.registration_tick)


class Segment(Table, frozen=True):
    name: str
    session: SessionRules
    settled_by_ccp: bool = False


class Venue(Table, frozen=True):
    code: ShortKey
    name: str
    calendar: CalendarRules
    segments: dict[ShortKey, Segment]
    families: dict[str, Family]
    products: tuple[Product, ...]

    def __post_init__(self) -> None:
        for name, family in self.families.items():
            if family.segment not in self.segments:
                raise ValueError(f"`families.{name}.segment` names the unknown segment {family.segment}")
        for product in self.products:
            if product.family not in self.families:
                raise ValueError(f"`family` of {product.key} names the unknown family {product.family}")
        _refuse_repeats("product `key`", (product.key for product in self.products))
        _refuse_repeats("series `key`", (series.key for _product, series in self.all_series()))
        _refuse_repeats("series `code`", (codes.plain(series.code) for _product, series in self.all_series()))

    def __hash__(self) -> int:
        return hash(self.code)

    def all_series(self) -> Iterator[tuple[Product, Series]]:
        return ((product, series) for product in self.products for series in product.series)


def _check_tick(key: str, tick: Decimal) -> None:
    if not tick.is_finite() or tick <= 0 or tick % FINEST_TICK:
        raise ValueError(f"`{key}` must be a positive multiple of {FINEST_TICK}")


def _refuse_repeats(what: str, values: Iterable[str]) -> None:
    for value, count in Counter(values).items():
        if count > 1:
            raise ValueError(f"{what} {value} occurs more than once")
