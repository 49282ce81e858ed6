"""`remit_report` on a day of half a million order events, against itself when the day had a tenth of them."""

import io
import multiprocessing
import tempfile
import time
from multiprocessing.connection import Connection
from pathlib import Path
from statistics import median
from typing import NamedTuple

from django.core.management import call_command
from django.db import connections

from benchmarks.market import START, open_market, order_rate
from benchmarks.measuring import ROUNDS, Measurement, peak_memory_mb
from trading.models import Order, Trade

LARGE, SMALL = 500_000, 50_000
ORDERS_AT_A_TIME, BATCH = 1_000, 50


class Result(NamedTuple):
    rate: float
    events: int
    peak_mb: int


def measure() -> Measurement:
    # The books live in another process, so that this one's memory is the writer's.
    connections.close_all()
    context = multiprocessing.get_context("fork")
    market, theirs = context.Pipe()
    context.Process(target=_trade, args=[theirs], daemon=True).start()
    theirs.close()
    small, large = _result(market, SMALL), _result(market, LARGE)
    notes = {"events": large.events, "peak_mb": large.peak_mb}
    notes |= {"baseline_events": small.events, "baseline_peak_mb": small.peak_mb}
    return Measurement(large.rate, small.rate, "order events/s", 0.8, notes)


def _trade(pipe: Connection) -> None:
    """Sends orders until the day has as many events as asked. Each trade is one at least: its resting order's."""
    traders = open_market(10)
    while events := pipe.recv():
        while Order.objects.count() + Trade.objects.count() < events:
            order_rate(traders, ORDERS_AT_A_TIME, BATCH)
        pipe.send(events)


def _result(market: Connection, events: int) -> Result:
    """The median round, in processor time. The first also loads the catalogue, which would flatter the large day."""
    market.send(events)
    market.recv()
    with tempfile.TemporaryDirectory(prefix="mibgas-remit-") as folder:
        seconds = median(_report(folder) for _round in range(ROUNDS))
        written = sum(_order_records(path) for path in Path(folder).iterdir())
    return Result(written / seconds, written, peak_memory_mb())


def _report(folder: str) -> float:
    start = time.process_time()
    call_command("remit_report", f"--date={START.date()}", f"--out={folder}", stdout=io.StringIO())
    return time.process_time() - start


def _order_records(path: Path) -> int:
    with path.open("rb") as file:
        return sum(line.startswith(b"<OrderReport>") for line in file)
