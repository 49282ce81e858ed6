"""Messages a second through the engine, against lightmatchingengine; liquibook (C++) is shown beside them."""

from statistics import median

from benchmarks.flow import engine_rate, make_flow
from benchmarks.measuring import ROUNDS, Measurement, compare
from benchmarks.other_engines import lightmatchingengine_rate, liquibook_rate


def measure() -> Measurement:
    flow = make_flow(depth=1_000)
    result = compare(
        lambda: engine_rate(flow), lambda: lightmatchingengine_rate(flow), unit="messages/s", target=1.0, rounds=7
    )
    if ratios := [engine_rate(flow) / speed for _round in range(ROUNDS) if (speed := liquibook_rate(flow))]:
        result.notes["ratio_to_liquibook"] = round(median(ratios), 2)
    return result
