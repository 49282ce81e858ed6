"""The forward curve: one day's published prices, laid out by delivery period."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from products.models import Contract
from reporting import published

DAYS_SEARCHED = 10
# Where only these have a price, as in the spot market at a weekend, there is no curve.
PROMPT_TENORS = {"day", "weekend", "weekdays"}


@dataclass(frozen=True)
class Point:
    contract: Contract
    price: Decimal
    volume_mwh: int | None


@dataclass(frozen=True)
class Curve:
    # Empty for this market's own sessions.
    source: str
    family: str
    place: str
    points: list[Point]


def curves_of(day: date, venue: str) -> list[Curve]:
    """Each closed contract at its last price or, lacking one, its reference price. Nothing is interpolated."""
    groups: dict[tuple[str, str, str], list[Point]] = defaultdict(list)
    for row in published.sheet_of(day, venue).rows:
        price = row.reference if row.last is None else row.last
        if row.closed and price is not None:
            point = Point(row.contract, price, row.volume_mwh)
            groups[row.source, row.contract.family, row.contract.place].append(point)
    return [
        Curve(*key, sorted(points, key=lambda point: (point.contract.first_delivery, point.contract.last_delivery)))
        for key, points in groups.items()
        if any(point.contract.tenor not in PROMPT_TENORS for point in points)
    ]


def latest_day(venue: str) -> date | None:
    """Of the last few days with prices, the latest that has a curve."""
    day = published.day_before(date.max, venue)
    for _ in range(DAYS_SEARCHED):
        if day is None or curves_of(day, venue):
            return day
        day = published.day_before(day, venue)
    return None
