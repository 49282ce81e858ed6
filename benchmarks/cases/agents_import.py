"""Taking over 10,000 agents from a file, against 1,000: the rate must not fall as the register grows."""

import io
from dataclasses import astuple
from itertools import islice

from django.db import transaction

from agents.resources import AgentResource
from benchmarks.market import example_details
from benchmarks.measuring import Measurement, compare, peak_memory_mb, rate
from common.files import csv_lines
from common.imports import Change

MANY, FEW = 10_000, 1_000


def measure() -> Measurement:
    _rate_for(100)  # So that neither side pays for what a process loads once.
    result = compare(lambda: _rate_for(MANY), lambda: _rate_for(FEW), unit="agents/s", target=0.7)
    result.notes = {"peak_mb": peak_memory_mb()}
    return result


def _rate_for(count: int) -> float:
    rows = [(*astuple(details), "futures", "2020-01-01") for details in islice(example_details(), count)]
    file = io.BytesIO("".join(csv_lines([[column.name for column in AgentResource.columns], *rows])).encode())
    # Undone once it is timed: agents and their audit entries cannot be deleted, and each round needs an empty register.
    with transaction.atomic():
        measured = rate(lambda: AgentResource().import_file(file, "agents.csv").totals[Change.NEW])
        transaction.set_rollback(True)
    return measured
