"""What a year's files hold. Of this market they read only published prices, never a trade or an order."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any, NamedTuple

from django.db.models import QuerySet

from common import clock
from common.instance import is_test
from common.models import Operator
from products.switching.running import running_segments
from reporting.figures import PRICES
from reporting.yearly import layout
from reporting.yearly.names import relative_name
from trading.models import DailyPrice, IndexPrice, PublishedResult
from trading.resources.results import VENUE

AREA = "ES"
# The most days that a day, month, quarter and season deliver. A day's rows go from the shortest tenor to the longest.
TENOR_DAYS = (1, 31, 92, 183)


class Result(NamedTuple):
    day: date
    product: str
    place: str
    area: str
    first_delivery: date
    last_delivery: date
    reference: Decimal | None = None
    auction: Decimal | None = None
    last: Decimal | None = None
    bid: Decimal | None = None
    ask: Decimal | None = None
    last_method: str = ""
    maximum: Decimal | None = None
    minimum: Decimal | None = None
    spread_percent: Decimal | None = None
    auction_volume_mwh: int | None = None
    otc_volume_mwh: int | None = None
    volume_mwh: int | None = None
    # Empty for this market's own sessions.
    source: str = ""
    position: int | None = None

    @property
    def key(self) -> tuple[date, str, date]:
        return self.day, self.product, self.first_delivery

    @property
    def is_blank(self) -> bool:
        return not (self.volume_mwh or self.otc_volume_mwh) and all(getattr(self, name) is None for name in PRICES)


class Index(NamedTuple):
    day: date
    name: str
    price: Decimal
    source: str


@dataclass(frozen=True)
class Contents:
    """Each list has its newest day first."""

    year: int
    operator: str
    is_test: bool
    results: list[Result]
    # MIBGAS's CSV begins on the eve of the year, when its first gas day was traded.
    eve: list[Result]
    indexes: list[Index]

    @property
    def publishers(self) -> list[str]:
        rows: list[Result | Index] = [*self.results, *self.indexes]
        return sorted({row.source for row in rows} - {""})


def own_prices() -> QuerySet[DailyPrice]:
    """Every version of the closed sessions that MIBGAS's sheets have a place for."""
    return DailyPrice.objects.filter(closed=True, contract__venue=VENUE, contract__segment__in=list(running_segments()))


def imported_results() -> QuerySet[PublishedResult]:
    """Past days alone: a test instance's clock may lie inside the imported year."""
    return PublishedResult.objects.filter(day__lt=clock.today())


def index_prices() -> QuerySet[IndexPrice]:
    """Only MIBGAS's: others that staff enter, such as TTF, are not ours to publish."""
    names = [column.field for column in layout.INDEXES]
    return IndexPrice.objects.filter(index__in=names, price__isnull=False, day__lt=clock.today())


def operator_name() -> str:
    return Operator.objects.values_list("name", flat=True).first() or ""


def contents_of(year: int) -> Contents:
    eve = date(year - 1, 12, 31)
    results = sorted(_results(eve, date(year, 12, 31)), key=_place_in_sheet)
    indexes = index_prices().filter(day__year=year).order_by("-day", "index")
    return Contents(
        year,
        operator_name(),
        is_test(),
        results=[row for row in results if row.day != eve],
        eve=[row for row in results if row.day == eve],
        indexes=[Index._make(row) for row in indexes.values_list("day", "index", "price", "source")],
    )


def _results(first: date, last: date) -> list[Result]:
    """As on the pages, ours wins, except on a test instance; but a session without any figure hides nothing."""
    stored = imported_results().filter(day__range=(first, last)).values_list(*Result._fields)
    rows = {row.key: row for row in map(Result._make, stored)}
    simulated = is_test()
    for own in _own_results(first, last):
        if own.key not in rows or not (simulated or own.is_blank):
            rows[own.key] = own
    return list(rows.values())


def _own_results(first: date, last: date) -> list[Result]:
    latest = DailyPrice.objects.latest_versions() & own_prices()
    by_name = defaultdict(list)
    for price in latest.filter(day__range=(first, last)).select_related("contract").order_by("contract__code"):
        row = _own_result(price)
        by_name[row.key].append(row)
    return [_joined(rows) for rows in by_name.values()]


def _own_result(price: DailyPrice) -> Result:
    contract = price.contract
    figures = {name: getattr(price, name) for name in (*PRICES, "spread_percent", "otc_volume_mwh", "volume_mwh")}
    name = relative_name(contract, price.day)
    return Result(price.day, name, contract.place, AREA, contract.first_delivery, contract.last_delivery, **figures)


def _joined(rows: list[Result]) -> Result:
    """TVB_D+1 is both a spot product and a future. The row has all their volume, and the busier book's prices."""
    if len(rows) == 1:
        return rows[0]
    return max(rows, key=lambda row: (row.volume_mwh or 0, row.last is not None))._replace(
        volume_mwh=sum(row.volume_mwh or 0 for row in rows),
        otc_volume_mwh=sum(row.otc_volume_mwh or 0 for row in rows),
    )


def _place_in_sheet(row: Result) -> tuple[Any, ...]:
    tenor = bisect_left(TENOR_DAYS, (row.last_delivery - row.first_delivery).days + 1)
    return -row.day.toordinal(), row.position or 0, row.area, tenor, row.first_delivery, row.product
