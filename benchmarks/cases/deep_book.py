"""The engine with 100,000 resting orders, against itself with 1,000."""

from benchmarks.flow import engine_rate, make_flow
from benchmarks.measuring import Measurement, compare


def measure() -> Measurement:
    deep, shallow = make_flow(depth=100_000), make_flow(depth=1_000)
    return compare(lambda: engine_rate(deep), lambda: engine_rate(shallow), unit="messages/s", target=0.7, rounds=7)
