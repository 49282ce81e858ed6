"""Reads what the public may see: the latest version of each day's prices."""

from dataclasses import dataclass
from datetime import date
from itertools import groupby
from operator import attrgetter

from django.db.models import Max, Min, Q

from products.listings import Listing
from products.models import Contract
from products.venues import get_venue
from reporting.figures import SEVEN_FIGURES, Figures
from trading.models import DailyPrice


@dataclass(frozen=True)
class Part:
    source: str
    priced: list[Figures]
    blank: list[Figures]


@dataclass(frozen=True)
class DaySheet:
    day: date
    rows: list[Figures]

    @property
    def is_open(self) -> bool:
        return any(not row.closed for row in self.rows)

    @property
    def parts(self) -> list[Part]:
        groups = [(source, list(rows)) for source, rows in groupby(self.rows, attrgetter("source"))]
        return [
            Part(source, [row for row in rows if not row.is_blank], [row for row in rows if row.is_blank])
            for source, rows in groups
        ]


def sheet_of(day: date) -> DaySheet:
    return DaySheet(day, sorted(_figures(Q(day=day)), key=_place_in_report))


def history_of(contract: Contract | Listing, until: date = date.max) -> list[Figures]:
    """Oldest first, under every code that the same family and delivery days have been listed as."""
    position = Q(
        contract__venue=contract.venue,
        contract__family=contract.family,
        contract__first_delivery=contract.first_delivery,
        contract__last_delivery=contract.last_delivery,
    )
    return sorted((row for row in _figures(position & Q(day__lte=until)) if not row.is_blank), key=attrgetter("day"))


def day_before(day: date) -> date | None:
    return DailyPrice.objects.filter(day__lt=day).aggregate(day=Max("day"))["day"]


def day_after(day: date) -> date | None:
    return DailyPrice.objects.filter(day__gt=day).aggregate(day=Min("day"))["day"]


def _figures(wanted: Q) -> list[Figures]:
    return [
        Figures(
            price.day, price.contract, closed=price.closed, **{name: getattr(price, name) for name in SEVEN_FIGURES}
        )
        for price in DailyPrice.objects.latest_versions().filter(wanted).select_related("contract")
    ]


def _place_in_report(row: Figures) -> tuple[object, ...]:
    """As the venue's file lists its products, which is as its rulebook does."""
    contract = row.contract
    products = [product.key for product in get_venue(contract.venue).products]
    rank = products.index(contract.product) if contract.product in products else len(products)
    return row.source, contract.venue, rank, contract.first_delivery, contract.code
