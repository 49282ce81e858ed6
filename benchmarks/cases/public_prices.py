"""Requests a second for the day's results page from 8 clients, against `/healthz` on the same server."""

from datetime import date, timedelta
from decimal import Decimal
from random import Random

from benchmarks.http_load import Call, load, web_server
from benchmarks.market import START, open_market
from benchmarks.measuring import Measurement, compare
from products.contracts import stored_many
from products.switching.running import running_listings
from reporting.figures import PRICES
from trading.models import DailyPrice

CLIENTS = 8
DAYS_OF_HISTORY = 365
UNCACHED_CALLS = 5


def measure() -> Measurement:
    open_market(0)
    random = Random(1)
    for back in range(DAYS_OF_HISTORY, -1, -1):
        _publish(START.date() - timedelta(days=back), random)

    with web_server() as port:

        def ask(path: str, calls: int = 250) -> float:
            return load(port, [[Call("GET", path, None, {})] * calls] * CLIENTS).rate

        for path in ("/", "/healthz"):
            ask(path, calls=20)
        result = compare(lambda: ask("/"), lambda: ask("/healthz"), unit="requests/s", target=0.3, rounds=5)
        uncached = load(port, [[Call("GET", f"/?unseen={number}", None, {}) for number in range(UNCACHED_CALLS)]])
    result.notes = {"uncached_ms": uncached.p50_ms}
    return result


def _publish(day: date, random: Random) -> None:
    """Every listed contract has every figure, which makes the longest page."""
    DailyPrice.objects.bulk_create(
        DailyPrice(
            contract=contract,
            day=day,
            version=1,
            published_at=START,
            closed=True,
            spread_percent=Decimal("1.25"),
            volume_mwh=random.randint(1, 50_000),
            **{name: Decimal(random.randint(2800, 3200)) / 100 for name in PRICES},
        )
        for contract in stored_many(running_listings(day)).values()
    )
