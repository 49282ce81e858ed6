"""How every benchmark is measured: rounds that alternate ours with its baseline, and the round of median ratio."""

import gc
import resource
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

ROUNDS = 3


@dataclass
class Measurement:
    ours: float
    baseline: float
    unit: str
    target: float
    # Further figures, such as latencies.
    notes: dict[str, Any] = field(default_factory=dict)

    def as_json(self) -> dict[str, Any]:
        rates = {"ours": round(self.ours, 2), "baseline": round(self.baseline, 2), "ratio": self.ours / self.baseline}
        return {**rates, "unit": self.unit, "target": self.target, **self.notes}


def compare(
    ours: Callable[[], float], baseline: Callable[[], float], *, unit: str, target: float, rounds: int = ROUNDS
) -> Measurement:
    """Each callable runs one round and returns its rate."""
    results = []
    for number in range(1, rounds + 1):
        results.append(Measurement(ours(), baseline(), unit, target))
        sys.stderr.write(f"  round {number}: {results[-1].ours:,.0f} against {results[-1].baseline:,.0f} {unit}\n")
    return sorted(results, key=lambda result: result.ours / result.baseline)[(rounds - 1) // 2]


def rate(work: Callable[[], int]) -> float:
    """`work` returns how many things it did."""
    gc.collect()
    start = time.perf_counter()
    done = work()
    return done / (time.perf_counter() - start)


def peak_memory_mb() -> int:
    """Of this process, which runs one benchmark alone."""
    return megabytes(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)


def megabytes(maxrss: int) -> int:
    return maxrss // (2**20 if sys.platform == "darwin" else 2**10)
