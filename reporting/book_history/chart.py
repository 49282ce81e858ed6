"""The geometry of a session's chart. Its size is bounded, however many events the session has."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from itertools import groupby

from common.money import from_milli, to_milli
from reporting.book_history.rebuilding import Timeline
from reporting.chart import price_levels
from trading.engine.records import Trade
from trading.units import MINUTE, from_micros

WIDTH, HEIGHT = 1000, 200
CLICKABLE_COLUMNS = 100
MOST_TIME_LABELS = 8
LABEL_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 240)


@dataclass(frozen=True)
class Chart:
    # SVG paths, in a box of WIDTH by HEIGHT.
    bids: str
    asks: str
    trades: str
    cancelled_trades: str
    now: int
    # Labels are placed in per cent.
    price_labels: list[tuple[float, Decimal]]
    time_labels: list[tuple[float, datetime]]
    # Where each strip begins, the time at its end, and the event that is then the last.
    columns: list[tuple[int, datetime, int]]


@dataclass(frozen=True)
class Scale:
    start: int
    end: int
    low: int
    high: int

    def x(self, at: int) -> int:
        return min(max(round(WIDTH * (at - self.start) / (self.end - self.start)), 0), WIDTH)

    def y(self, price: int) -> int:
        return round(HEIGHT * (self.high - price) / (self.high - self.low))


def chart_of(timeline: Timeline, now: int) -> Chart | None:
    """None while the session has had neither a best price nor a trade."""
    prices = [price for _at, price in timeline.bids + timeline.asks if price is not None]
    prices += [trade.price for trade in timeline.trades]
    if not prices or timeline.opened_at is None:
        return None
    levels = price_levels(from_milli(min(prices)), from_milli(max(prices)))
    start = timeline.opened_at
    end = max(timeline.closed_at or timeline.times[-1] + MINUTE, start + MINUTE)
    scale = Scale(start, end, to_milli(levels[0]), to_milli(levels[-1]))
    strip_ends = [start + (end - start) * (n + 1) // CLICKABLE_COLUMNS for n in range(CLICKABLE_COLUMNS)]
    return Chart(
        bids=stepped_line(timeline.bids, scale),
        asks=stepped_line(timeline.asks, scale),
        trades=_dots((each for each in timeline.trades if each.number not in timeline.cancelled_trades), scale),
        cancelled_trades=_dots((each for each in timeline.trades if each.number in timeline.cancelled_trades), scale),
        now=scale.x(now),
        price_labels=[(100 * scale.y(to_milli(level)) / HEIGHT, level) for level in levels],
        time_labels=[(100 * scale.x(at) / WIDTH, from_micros(at)) for at in _round_times(start, end)],
        columns=[
            (n * WIDTH // CLICKABLE_COLUMNS, from_micros(at), timeline.event_at(at)) for n, at in enumerate(strip_ends)
        ],
    )


def stepped_line(changes: Sequence[tuple[int, int | None]], scale: Scale) -> str:
    """Changes that share an x are drawn as their range, so a price that stood for an instant still shows."""
    path, drawing = [], False
    for x, group in groupby(changes, lambda change: scale.x(change[0])):
        prices = [price for _at, price in group]
        heights = [scale.y(price) for price in prices if price is not None]
        if drawing:
            path.append(f"H{x}")
        elif heights:
            path.append(f"M{x} {heights[0]}")
        if len(set(heights)) > 1:
            path.append(f"V{min(heights)}V{max(heights)}")
        if heights:
            path.append(f"V{heights[-1]}")
        drawing = prices[-1] is not None
    return "".join(path) + (f"H{WIDTH}" if drawing else "")


def _dots(trades: Iterable[Trade], scale: Scale) -> str:
    spots = {(scale.x(trade.at) // 2 * 2, scale.y(trade.price)) for trade in trades}
    return "".join(f"M{x} {y}h0" for x, y in sorted(spots))


def _round_times(start: int, end: int) -> range:
    steps = [minutes * MINUTE for minutes in LABEL_MINUTES]
    step = next((step for step in steps if (end - start) / step <= MOST_TIME_LABELS), steps[-1])
    return range(start + -start % step, end + 1, step)
