"""Orders a second over HTTP from 8 clients, against a DRF view on the same server that inserts one row."""

from itertools import islice

import msgspec

from agents.rate_limits import set_rate_limit
from agents.tokens import issue_token
from benchmarks.http_load import Call, Load, load, web_server
from benchmarks.market import open_market
from benchmarks.measuring import Measurement, compare

FIELDS = ("ref", "product", "side", "quantity", "price")


def measure() -> Measurement:
    traders = open_market(8)
    for each in traders:
        # Out of reach, but still counted.
        set_rate_limit(None, each.agent, orders_per_second=1_000_000)
    headers = [
        {"Content-Type": "application/json", "Authorization": f"Token {issue_token(None, each.user, each.agent)}"}
        for each in traders
    ]
    loads: dict[float, Load] = {}

    def send(port: int, path: str, calls: int = 250) -> float:
        clients = [
            [
                Call("POST", path, msgspec.json.encode({name: getattr(request, name) for name in FIELDS}), own_headers)
                for request in islice(trader.requests, calls)
            ]
            for trader, own_headers in zip(traders, headers, strict=True)
        ]
        result = load(port, clients)
        loads[result.rate] = result
        return result.rate

    with web_server() as port:
        for path in ("/api/v1/orders/", "/baseline/"):
            send(port, path, calls=20)
        ours, baseline = lambda: send(port, "/api/v1/orders/"), lambda: send(port, "/baseline/")
        result = compare(ours, baseline, unit="orders/s", target=0.4, rounds=5)
    result.notes = {"p50_ms": loads[result.ours].p50_ms, "p99_ms": loads[result.ours].p99_ms}
    return result
