"""Messages a second through the engine when a fifth of the pairs of 50 participants are barred, against none."""

from benchmarks.flow import barred_pairs, engine_rate, make_flow
from benchmarks.measuring import Measurement, compare


def measure() -> Measurement:
    screened, plain = make_flow(depth=1_000, credit=barred_pairs(0.2)), make_flow(depth=1_000)
    result = compare(lambda: engine_rate(screened), lambda: engine_rate(plain), unit="messages/s", target=0.5, rounds=7)
    result.notes["traded_against_baseline"] = round(screened.traded[0] / plain.traded[0], 2)
    return result
