"""From when and until when a contract is listed."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise

from products.calendars import EVERY_DAY, Calendar
from products.models import ExtendedDay, HorizonChange
from products.periods import DAY, TENORS, shift
from products.venues.schema import Product, Series


class Windows:
    def __init__(
        self, calendar: Calendar, horizons: Iterable[HorizonChange] = (), extensions: Iterable[ExtendedDay] = ()
    ) -> None:
        self._calendar = calendar
        self._horizons = sorted(horizons, key=lambda change: change.effective_from)
        self._extensions = {(row.product, row.gas_day): row.effective_from for row in extensions}

    def of(self, product: Product, series: Series, first_delivery: date) -> tuple[date, date]:
        """The first and last trading days."""
        calendar = self._calendar_of(product)
        end = shift(first_delivery, 1 - product.until, TENORS[product.tenor].unit)
        last = calendar.add_open_days(end, -1 - product.ends_early)
        for later in product.series[product.series.index(series) + 1 :]:
            last = min(last, calendar.previous_open(self._first_day(product, later, first_delivery)))
        return self._first_day(product, series, first_delivery), last

    def ahead_on(self, series: Series, day: date) -> int:
        return [ahead for since, ahead in self._history(series) if since <= day][-1]

    def deliveries_in_reach(self, product: Product, day: date) -> Iterator[date]:
        """Each day on which a contract that is listed on `day` could start to deliver, in order."""
        latest_opening = self._calendar_of(product).add_open_days(day, product.opens_early)
        end = shift(latest_opening, self._furthest_ahead(product) + 1, product.unit)
        unit = TENORS[product.tenor].unit
        first = shift(day, product.until, unit)
        while first < end:
            yield first
            first = shift(first, 1, unit)

    def _calendar_of(self, product: Product) -> Calendar:
        return EVERY_DAY if product.every_day else self._calendar

    def _furthest_ahead(self, product: Product) -> int:
        horizons = [ahead for series in product.series for _since, ahead in self._history(series)]
        return max(product.extends_to or 0, *horizons)

    def _history(self, series: Series) -> list[tuple[date, int]]:
        changes = [(change.effective_from, change.ahead) for change in self._horizons if change.series == series.key]
        return [(date.min, series.ahead), *changes]

    def _first_day(self, product: Product, series: Series, first_delivery: date) -> date:
        # The earliest wins, so a shorter horizon never takes a listed contract away.
        return min(self._openings(product, series, first_delivery))

    def _openings(self, product: Product, series: Series, first_delivery: date) -> Iterator[date]:
        calendar = self._calendar_of(product)
        for (since, ahead), (until, _next) in pairwise([*self._history(series), (date.max, 0)]):
            usual = calendar.next_open(shift(first_delivery, -ahead, product.unit) - DAY)
            day = calendar.next_open(max(since, calendar.add_open_days(usual, -product.opens_early)) - DAY)
            if day < until:
                yield day
        if product.extends_to and series is product.series[0]:
            for key in (product.key, ""):
                if early := self._extensions.get((key, first_delivery)):
                    yield calendar.next_open(early - DAY)
