"""Durable orders a second, one at a time and with every check, against a bare INSERT and COMMIT."""

from benchmarks.market import bare_commit_rate, open_market, order_rate
from benchmarks.measuring import Measurement, compare


def measure() -> Measurement:
    traders = open_market(8)
    return compare(lambda: order_rate(traders, 2_000, 1), bare_commit_rate, unit="orders/s", target=0.15, rounds=5)
