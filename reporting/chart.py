"""The geometry of a price and volume chart, in per cent of its panels, so that the SVG fits any width."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from itertools import groupby
from operator import attrgetter

from reporting.figures import Figures

PRICE_STEPS = 4
DATE_LABELS = 4
WIDEST_BAR = 2.0


@dataclass(frozen=True)
class Mark:
    figures: Figures
    x: float
    # From the top of the price panel; none on a day without a price.
    y: float | None
    bar_x: float
    bar_height: float

    @property
    def bar_y(self) -> float:
        return round(100 - self.bar_height, 2)


@dataclass(frozen=True)
class Series:
    source: str
    marks: list[Mark]


@dataclass(frozen=True)
class Chart:
    series: list[Series]
    price_labels: list[tuple[float, Decimal]]
    date_labels: list[tuple[float, date]]
    bar_width: float
    top_volume: int


def chart_of(history: Sequence[Figures]) -> Chart | None:
    """One series for each source, over trading days at equal distances. None if no day has a price."""
    history = [row for row in history if row.closed]
    prices = [row.charted_price for row in history if row.charted_price is not None]
    if not prices:
        return None
    levels = price_levels(min(prices), max(prices))
    days = sorted({row.day for row in history})
    slot = 100 / len(days)
    x_of = {day: round((index + 0.5) * slot, 2) for index, day in enumerate(days)}
    top_volume = max(row.volume_mwh or 0 for row in history)
    sources = sorted({row.source for row in history})
    bar_width = min(slot * 0.7, WIDEST_BAR) / len(sources)

    def y_of(price: Decimal) -> float:
        return round(float((levels[-1] - price) / (levels[-1] - levels[0])) * 100, 2)

    def mark(row: Figures) -> Mark:
        return Mark(
            row,
            x=x_of[row.day],
            y=None if row.charted_price is None else y_of(row.charted_price),
            bar_x=round(x_of[row.day] + (sources.index(row.source) - len(sources) / 2) * bar_width, 2),
            bar_height=round(100 * (row.volume_mwh or 0) / (top_volume or 1), 2),
        )

    by_source = groupby(sorted(history, key=attrgetter("source", "day")), attrgetter("source"))
    labelled = sorted({days[len(days) * (2 * n + 1) // (2 * DATE_LABELS)] for n in range(DATE_LABELS)})
    return Chart(
        series=[Series(source, [mark(row) for row in rows]) for source, rows in by_source],
        price_labels=[(y_of(level), level) for level in levels],
        date_labels=[(x_of[day], day) for day in labelled],
        bar_width=round(bar_width, 2),
        top_volume=top_volume,
    )


def price_levels(low: Decimal, high: Decimal) -> list[Decimal]:
    """Round prices, at least two, that enclose the range."""
    rough = max((high - low) / PRICE_STEPS, Decimal("0.01"))
    steps = (Decimal(digit).scaleb(rough.adjusted()) for digit in (1, 2, 5, 10))
    step = next(step for step in steps if step >= rough)
    first = int((low / step).to_integral_value(ROUND_FLOOR))
    last = int((high / step).to_integral_value(ROUND_CEILING))
    if first == last:
        first, last = first - 1, last + 1
    return [(step * n).quantize(Decimal("0.01")) for n in range(first, last + 1)]
