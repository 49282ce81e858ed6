"""The format of a venue file. docs/products.md explains each key."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date, time
from decimal import Decimal
from typing import Annotated, Literal

from django.utils.text import slugify
from holidays import HolidayBase, country_holidays
from msgspec import Meta, Struct, structs

from products import codes
from products.periods import DAY, TENORS, Unit, split
from products.profiles import PROFILES

Positive = Annotated[int, Meta(ge=1)]
Count = Annotated[int, Meta(ge=0, le=120)]
Key = Annotated[str, Meta(pattern=r"^[a-z][a-z0-9-]*$", max_length=60)]
ShortKey = Annotated[str, Meta(pattern=r"^[a-z][a-z0-9-]*$", max_length=20)]
Place = Annotated[str, Meta(min_length=1, max_length=20)]
MonthAndDay = Annotated[str, Meta(pattern=r"^(0[1-9]|1[0-2])-(0[1-9]|[12][0-9]|3[01])$")]
OrderType = Literal["limit", "market", "fak", "fok", "iceberg", "aon", "minvol"]
Validity = Literal["session", "auction", "carry", "date"]
Settlement = Literal["physical", "financial"]
QuantityUnit = Literal["MWh/d", "MW"]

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
    reduction_keeps_priority: bool = False
    # How many calendar days ahead an order's last day may lie.
    longest_validity_days: Positive | None = None
    # Orders may come from registered algorithms, and bear their mark.
    algorithms: bool = False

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
    ahead: Count
    fixed: bool = False
    order_book: bool = True

    def __post_init__(self) -> None:
        names = codes.placeholders_in(self.code)
        if unknown := [name for name in names if name not in codes.PLACEHOLDERS]:
            raise ValueError(f"`code` has the unknown placeholder {{{unknown[0]}}}")
        if not {"yy", "yyyy", "week_yy"} & set(names):
            raise ValueError("`code` must hold the year")
        if ("week" in names) != ("week_yy" in names):
            raise ValueError("`code`: {week} and {week_yy} go together")
        _refuse_repeats("`code`: placeholder", names)


class Cascade(Table, frozen=True):
    """What replaces a position after its last session."""

    # The tenors of the parts, in order of delivery. Without them, a balance of month rolls into the next session's.
    into: tuple[str, ...] = ()
    # Whose settlement price the opening legs take.
    price: Literal["parent", "child"] = "parent"

    def __post_init__(self) -> None:
        _check_tenors("into", self.into)


class Product(Table, frozen=True):
    key: Key
    name: str
    family: str
    tenor: str
    series: Annotated[tuple[Series, ...], Meta(min_length=1)]
    tick: Decimal
    place: Place | None = None
    every_day: bool = False
    ahead_in: Unit | None = None
    opens_early: Count = 0
    until: Count = 1
    ends_early: Count = 0
    unless_same_as: tuple[str, ...] = ()
    cascade: Cascade | None = None
    min_delivery_days: Positive = 1
    extends_to: Positive | None = None

    def __post_init__(self) -> None:
        _check_tenors("tenor", [self.tenor])
        _check_tenors("unless_same_as", self.unless_same_as)
        _check_tick("tick", self.tick)
        for first, last in self._sample_periods():
            self._check_codes(first)
            self._check_cascade(first, last)

    def last_delivery(self, first: date) -> date | None:
        """None if no period of this product starts on that day."""
        last = TENORS[self.tenor].last_day(first)
        if last is None or (last - first).days + 1 < self.min_delivery_days:
            return None
        return None if any(TENORS[other].last_day(first) == last for other in self.unless_same_as) else last

    def _sample_periods(self) -> list[tuple[date, date]]:
        starts = [date(2027, 12, 25) + offset * DAY for offset in range(10)] + [date(2028, m, 1) for m in (4, 7, 10)]
        return [(first, last) for first in starts if (last := self.last_delivery(first))]

    def _check_codes(self, first: date) -> None:
        for series in self.series:
            if codes.read(series.code, codes.write(series.code, first), TENORS[self.tenor].last_day) != first:
                raise ValueError(f"`code` {series.code} does not tell one {self.tenor} from another")

    def _check_cascade(self, first: date, last: date) -> None:
        if self.cascade is None or (self.tenor == "bom" and not self.cascade.into):
            return
        if len(self.cascade.into) < 2:
            raise ValueError("`cascade.into` must name at least two parts")
        try:
            split(first, last, self.cascade.into)
        except ValueError as error:
            raise ValueError(f"`cascade.into` does not cover a {self.tenor}: {error}") from None

    @property
    def unit(self) -> Unit:
        """What a series' `ahead` counts."""
        return self.ahead_in or TENORS[self.tenor].unit


class Period(Table, frozen=True):
    """A length of delivery for each family that has no products of its own. Its code follows the family's name."""

    tenor: str
    code: str
    ahead: Count
    ahead_in: Unit | None = None
    min_delivery_days: Positive = 1

    def product_of(self, name: str, family: "Family") -> Product:
        key = f"{slugify(name)}-{self.tenor}"
        return Product(
            key=key,
            name=f"{name} {self.tenor}",
            family=name,
            tenor=self.tenor,
            series=(Series(key, f"{name} {self.code}", self.ahead),),
            tick=family.registration_tick,
            ahead_in=self.ahead_in,
            min_delivery_days=self.min_delivery_days,
        )


class Family(Table, frozen=True):
    segment: str
    place: Place
    registration_tick: Decimal
    max_quantity: Positive
    min_price: Decimal | None = None
    min_quantity: Positive = 1
    quantity_step: Positive = 1
    registration_min_quantity: Positive | None = None
    registration_quantity_step: Positive | None = None
    index: Annotated[str, Meta(min_length=1, max_length=40)] | None = None
    commodity: Literal["gas", "power"] = "gas"
    settlement: Settlement = "physical"
    # The hours in which it delivers. With one, quantities are in MW; without, in MWh a day.
    profile: str | None = None

    @property
    def unit(self) -> QuantityUnit:
        return "MW" if self.profile else "MWh/d"

    def __post_init__(self) -> None:
        if self.profile is not None and self.profile not in PROFILES:
            raise ValueError(f"`profile` takes only {', '.join(PROFILES)}")
        _check_tick("registration_tick", self.registration_tick)
        if self.max_quantity < self.min_quantity:
            raise ValueError("`max_quantity` is below `min_quantity`")


class Segment(Table, frozen=True):
    name: str
    session: SessionRules
    settled_by_ccp: bool = False
    marked_to_market: bool = False
    # The operator holds the agents' guarantees, and settles the cash itself.
    guarantees: bool = False
    future_auctions: bool = False
    # Staff may limit how far a price moves in a session.
    variation_limits: bool = False
    # An agent that loses its standing with the technical manager is settled at the imbalance tariff.
    imbalance_tariff: bool = False
    # The parties settle with each other: they screen each other's credit, and learn the name after a trade.
    bilateral: bool = False
    # A contract has no book until a participant shows interest in it.
    on_demand: bool = False
    voice_desk: bool = False
    transparency: bool = False
    maker_watch: bool = False
    error_trades: bool = False
    position_reports: bool = False

    def __post_init__(self) -> None:
        if self.bilateral and (self.settled_by_ccp or self.guarantees or self.marked_to_market):
            raise ValueError("`bilateral` rules out `settled_by_ccp`, `guarantees` and `marked_to_market`")
        if self.future_auctions and self.session.auction_opens is None:
            raise ValueError("`future_auctions` needs a session with `auction_opens`")


class Venue(Table, frozen=True):
    code: ShortKey
    name: str
    calendar: CalendarRules
    segments: dict[ShortKey, Segment]
    families: dict[str, Family]
    products: tuple[Product, ...] = ()
    periods: tuple[Period, ...] = ()
    # The clause that each refusal cites, by its code; `default` serves the rest.
    refusal_clauses: dict[str, str] = {}

    def __post_init__(self) -> None:
        self._add_products_of_periods()
        if not self.products:
            raise ValueError("`products` or `periods` is required")
        for name, family in self.families.items():
            if family.segment not in self.segments:
                raise ValueError(f"`families.{name}.segment` names the unknown segment {family.segment}")
        for product in self.products:
            if product.family not in self.families:
                raise ValueError(f"`family` of {product.key} names the unknown family {product.family}")
        shapes = {(product.family, self.place_of(product), product.tenor) for product in self.products}
        for product in self.products:
            for tenor in (product.cascade.into or ("day",)) if product.cascade else ():
                if (product.family, self.place_of(product), tenor) not in shapes:
                    raise ValueError(f"`cascade` of {product.key} needs a {tenor} product of the same family and place")
        _refuse_repeats("product `key`", (product.key for product in self.products))
        _refuse_repeats("series `key`", (series.key for _product, series in self.all_series()))
        _refuse_repeats("series `code`", (codes.plain(series.code) for _product, series in self.all_series()))

    def _add_products_of_periods(self) -> None:
        served = {product.family for product in self.products}
        bare = [(name, family) for name, family in self.families.items() if name not in served]
        made = [period.product_of(name, family) for name, family in bare for period in self.periods]
        structs.force_setattr(self, "products", (*self.products, *made))

    def __hash__(self) -> int:
        return hash(self.code)

    def with_families(self, added: dict[str, Family]) -> "Venue":
        keys = structs.asdict(self)
        keys["families"] = self.families | added
        return Venue(**keys)

    def place_of(self, product: Product) -> str:
        return product.place or self.families[product.family].place

    def all_series(self) -> Iterator[tuple[Product, Series]]:
        return ((product, series) for product in self.products for series in product.series)


def _check_tenors(key: str, tenors: Iterable[str]) -> None:
    if not set(tenors) <= TENORS.keys():
        raise ValueError(f"`{key}` takes only {', '.join(TENORS)}")


def _check_tick(key: str, tick: Decimal) -> None:
    if not tick.is_finite() or tick <= 0 or tick % FINEST_TICK:
        raise ValueError(f"`{key}` must be a positive multiple of {FINEST_TICK}")


def _refuse_repeats(what: str, values: Iterable[str]) -> None:
    for value, count in Counter(values).items():
        if count > 1:
            raise ValueError(f"{what} {value} occurs more than once")
