"""The geometry of a chart of net gas, in per cent of its panel, so that the SVG fits any width."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

STEPS = 4
DATE_LABELS = 4


@dataclass(frozen=True)
class Bar:
    day: date
    quantity_mwh: int
    x: float
    y: float
    height: float


@dataclass(frozen=True)
class Chart:
    bars: list[Bar]
    bar_width: float
    levels: list[tuple[float, int]]
    date_labels: list[tuple[float, date]]


def chart_of(days: Sequence[date], net_mwh: Mapping[date, int]) -> Chart:
    """Bars rise from zero for gas received, and hang from it for gas delivered. Some day must have gas."""
    levels = _levels(min(0, *net_mwh.values()), max(0, *net_mwh.values()))
    slot = 100 / len(days)
    width = min(slot * 0.8, 6)

    def y_of(quantity: int) -> float:
        return round(100 * (levels[-1] - quantity) / (levels[-1] - levels[0]), 2)

    def bar(index: int, quantity: int) -> Bar:
        top, bottom = sorted([y_of(quantity), y_of(0)])
        return Bar(days[index], quantity, round((index + 0.5) * slot - width / 2, 3), top, round(bottom - top, 2))

    labelled = sorted({len(days) * (2 * n + 1) // (2 * DATE_LABELS) for n in range(DATE_LABELS)})
    return Chart(
        bars=[bar(index, net_mwh[day]) for index, day in enumerate(days) if day in net_mwh],
        bar_width=round(width, 3),
        levels=[(y_of(level), level) for level in levels],
        date_labels=[(round((index + 0.5) * slot, 2), days[index]) for index in labelled],
    )


def _levels(low: int, high: int) -> range:
    rough = max((high - low) // STEPS, 1)
    magnitude = 10 ** (len(str(rough)) - 1)
    step = next(digit * magnitude for digit in (1, 2, 5, 10) if digit * magnitude >= rough)
    return range(low // step * step, high + step, step)
