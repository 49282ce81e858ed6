"""The prices around which simulated traders deal. Floats will do here: an order's price is then put on its tick."""

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from statistics import median
from typing import NamedTuple

from products.catalogue import Listing

USUAL_PRICE = 31.0
USUAL_SPREAD = -0.4
USUAL_POWER_PRICE = 62.0
USUAL_SPARK_SPREAD = -1.5
# A made-up market drifts as the sum of these waves: days for a cycle, and share of the price.
WAVES = ((211, 0.08), (47, 0.035), (13, 0.015), (4.3, 0.006))
WINTER_PREMIUM = 0.05

Series = list[tuple[date, float]]


class RealPrice(NamedTuple):
    day: date
    family: str
    first_delivery: date
    last_delivery: date
    price: Decimal


class FairPrices:
    """A position's latest real price; failing that its family's; failing that a made-up one."""

    def __init__(self, real: Iterable[RealPrice] = ()) -> None:
        self._of_position: dict[tuple[str, date, date], Series] = defaultdict(list)
        by_family_and_day: dict[tuple[str, date], list[float]] = defaultdict(list)
        for day, family, first_delivery, last_delivery, price in sorted(real):
            self._of_position[family, first_delivery, last_delivery].append((day, float(price)))
            by_family_and_day[family, day].append(float(price))
        self._of_family: dict[str, Series] = defaultdict(list)
        for (family, day), prices in by_family_and_day.items():
            self._of_family[family].append((day, median(prices)))

    def of(self, listing: Listing, day: date) -> float:
        position = self._of_position.get((listing.family, listing.first_delivery, listing.last_delivery), [])
        for series in position, self._of_family.get(listing.family, []):
            if known := bisect_right(series, (day, math.inf)):
                return series[known - 1][1]
        return _made_up(listing, day)


def is_spread(listing: Listing) -> bool:
    """Priced as a difference from an index."""
    return listing.index is not None


def _made_up(listing: Listing, day: date) -> float:
    drift = sum(share * math.sin(math.tau * day.toordinal() / cycle) for cycle, share in WAVES)
    days = range(listing.first_delivery.toordinal(), listing.last_delivery.toordinal() + 1, 15)
    winter = sum(math.cos(math.tau * (date.fromordinal(each).month - 1) / 12) for each in days) / len(days)
    if is_spread(listing):
        return USUAL_SPREAD + 2 * drift + 0.2 * winter
    if "Spark Spread" in listing.family:
        return USUAL_SPARK_SPREAD + 5 * drift
    return (USUAL_POWER_PRICE if listing.commodity == "power" else USUAL_PRICE) * (1 + drift + WINTER_PREMIUM * winter)
