"""Durable orders a second in batches of 100, against a bare INSERT and COMMIT for each."""

from benchmarks.market import bare_commit_rate, open_market, order_rate
from benchmarks.measuring import Measurement, compare


def measure() -> Measurement:
    traders = open_market(8)
    return compare(lambda: order_rate(traders, 10_000, 100), bare_commit_rate, unit="orders/s", target=1.0, rounds=5)
