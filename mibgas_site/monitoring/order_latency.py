"""Times orders. Each web process counts in a memory-mapped file of its own, and a scrape adds up the host's files."""

import fcntl
import logging
import os
import shutil
import socket
import time
from contextlib import suppress
from functools import cache
from pathlib import Path

from django.conf import settings
from django.core.exceptions import MiddlewareNotUsed
from django.http import HttpRequest, HttpResponseBase
from prometheus_client import Histogram, values

from mibgas_site.security import Handler

logger = logging.getLogger(__name__)

ACTIONS = {
    ("POST", "api:orders"): "new",
    ("PATCH", "api:order"): "modify",
    ("DELETE", "api:order"): "cancel",
    ("POST", "api:order_batch"): "batch",
    ("POST", "api:cancel_all"): "cancel_all",
}
OUTCOMES = ("accepted", "refused", "failed")
BUCKETS = (0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)
LEAST_FREE_BYTES = 2**20


def counts_folder() -> Path:
    # Hosts may share the data folder, but neither process ids nor mapped memory.
    return settings.DATA_DIR / "metrics" / socket.gethostname()


def time_orders(handle: Handler) -> Handler:
    if not settings.METRICS_TOKEN:
        raise MiddlewareNotUsed
    try:
        series = _series(counts_folder())
    except OSError as error:
        logger.error("This process will not time orders: %s", error)
        raise MiddlewareNotUsed from error

    def middleware(request: HttpRequest) -> HttpResponseBase:
        start = time.perf_counter()
        response = handle(request)
        if (route := request.resolver_match) and (action := ACTIONS.get((request.method or "", route.view_name))):
            status = response.status_code
            outcome = "accepted" if status < 400 else "refused" if status < 500 else "failed"
            series[action, outcome].observe(time.perf_counter() - start)
        return response

    return middleware


@cache
def _series(folder: Path) -> dict[tuple[str, str], Histogram]:
    """All are made at once, so that no order has to grow the file."""
    _join(folder)
    if shutil.disk_usage(folder).free < LEAST_FREE_BYTES:
        # Writing to a mapped page that the disk cannot hold kills the process.
        raise OSError("the disk is full")
    # The library reads its variable as it is imported, which may have been before the folder was known.
    os.environ["PROMETHEUS_MULTIPROC_DIR"] = str(folder)
    values.ValueClass = values.MultiProcessValue()
    about = "Time that the application took over a request to enter, modify or withdraw orders."
    histogram = Histogram("mibgas_order_seconds", about, ["action", "outcome"], buckets=BUCKETS, registry=None)
    return {(action, outcome): histogram.labels(action, outcome) for action in ACTIONS.values() for outcome in OUTCOMES}


def _join(folder: Path) -> None:
    """Hold a shared lock for life. Whoever finds no other holder clears the counts of processes that have gone."""
    folder.mkdir(parents=True, exist_ok=True)
    lock = os.open(folder / "in-use.lock", os.O_RDWR | os.O_CREAT, 0o600)
    with suppress(BlockingIOError):
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        for stale in folder.glob("*.db"):
            stale.unlink()
    fcntl.flock(lock, fcntl.LOCK_SH)
