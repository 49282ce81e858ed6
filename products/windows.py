"""From when and until when a contract is listed."""

from collections.abc import Iterable, Iterator
from datetime import date
from itertools import pairwise

from products.calendars import Calendar
from products.models import ExtendedDay, HorizonChange
from products.periods import DAY, shift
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
        end = shift(first_delivery, 1 - product.until, product.unit)
        last = self._calendar.add_open_days(end, -1 - product.ends_early)
        for later in product.series[product.series.index(series) + 1 :]:
            last = min(last, self._calendar.previous_open(self._first_day(product, later, first_delivery)))
        return self._first_day(product, series, first_delivery), last

    def ahead_on(self, series: Series, day: date) -> int:
        return [ahead for since, ahead in self._history(series) if since <= day][-1]

    def furthest_ahead(self, product: Product) -> int:
        horizons = [ahead for series in product.series for _since, ahead in self._history(series)]
        return max(product.extends_to or 0, *horizons)

    def _history(self, series: Series) -> list[tuple[date, int]]:
        changes = [(change.effective_from, change.ahead) for change in self._horizons if change.series == series.key]
        return [(date.min, series.ahead), *changes]

    def _first_day(self, product: Product, series: Series, first_delivery: date) -> date:
        # The earliest wins, so a shorter horizon never takes a listed contract away.
        return min(self._openings(product, series, first_delivery))

    def _openings(self, product: Product, series: Series, first_delivery: date) -> Iterator[date]:
        for (since, ahead), (until, _next) in pairwise([*self._history(series), (date.max, 0)]):
            day = self._calendar.next_open(max(since, shift(first_delivery, -ahead, product.unit)) - DAY)
            if day < until:
                yield day
        if product.extends_to and series is product.series[0]:
            for key in (product.key, ""):
                if early := self._extensions.get((key, first_delivery)):
                    yield self._calendar.next_open(early - DAY)
