"""The geometry of a curve's chart, in per cent: each contract is a level line across its delivery period."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from math import ceil

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from reporting.chart import price_levels
from reporting.curve.curves import Curve, Point

MOST_DATE_LABELS = 5
# Each has a colour. Whatever is shorter than a month shares the first.
BANDS = {
    "prompt": _("Under a month"),
    "month": _("Months"),
    "quarter": _("Quarters"),
    "season": _("Seasons"),
    "year": _("Years"),
}


@dataclass(frozen=True)
class Level:
    point: Point
    band: str
    left: float
    right: float
    y: float


@dataclass(frozen=True)
class CurveChart:
    levels: list[Level]
    bands: list[tuple[str, StrOrPromise]]
    price_labels: list[tuple[float, Decimal]]
    date_labels: list[tuple[float, date]]


def chart_of(curve: Curve) -> CurveChart:
    prices = [point.price for point in curve.points]
    scale = price_levels(min(prices), max(prices))
    first = min(point.contract.first_delivery for point in curve.points)
    last = max(point.contract.last_delivery for point in curve.points)

    def x_of(day: date, after: int = 0) -> float:
        return round(100 * ((day - first).days + after) / ((last - first).days + 1), 2)

    def y_of(price: Decimal) -> float:
        return round(float((scale[-1] - price) / (scale[-1] - scale[0])) * 100, 2)

    def level(point: Point) -> Level:
        contract = point.contract
        band = contract.tenor if contract.tenor in BANDS else "prompt"
        return Level(point, band, x_of(contract.first_delivery), x_of(contract.last_delivery, 1), y_of(point.price))

    # The longest first, so that none hides a shorter one.
    levels = sorted(map(level, curve.points), key=lambda each: each.left - each.right)
    return CurveChart(
        levels,
        bands=[(band, name) for band, name in BANDS.items() if any(each.band == band for each in levels)],
        price_labels=[(y_of(price), price) for price in scale],
        date_labels=[(x_of(day), day) for day in _month_starts(first, last) or [first]],
    )


def _month_starts(first: date, last: date) -> list[date]:
    months = range(first.year * 12 + first.month - (first.day == 1), last.year * 12 + last.month)
    least = max(ceil(len(months) / MOST_DATE_LABELS), 1)
    step = next((step for step in (1, 3, 6) if step >= least), 12 * ceil(least / 12))
    return [date(month // 12, month % 12 + 1, 1) for month in months if month % step == 0]
