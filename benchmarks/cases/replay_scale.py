"""`replay` on a million rows, against itself on a tenth of them."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from datetime import datetime, timedelta
from pathlib import Path
from random import Random

from benchmarks.measuring import Measurement, compare, megabytes
from benchmarks.runner import ROOT

LARGE, SMALL = 1_000_000, 100_000
FIRST_ROW_AT = datetime(2026, 11, 3, 8, 30)  # noqa: DTZ001 (order files are in market time)
SESSION = timedelta(hours=9, minutes=30)


def measure() -> Measurement:
    # Start-up is taken off both sizes, or it would flatter the large one.
    start_up, _memory = _replay(1)
    peaks: dict[int, int] = {}

    def rows_a_second(rows: int) -> float:
        seconds, peaks[rows] = _replay(rows)
        return rows / (seconds - start_up)

    result = compare(lambda: rows_a_second(LARGE), lambda: rows_a_second(SMALL), unit="rows/s", target=0.7, rounds=1)
    result.notes = {"rows": LARGE, "peak_mb": peaks[LARGE], "baseline_rows": SMALL, "baseline_peak_mb": peaks[SMALL]}
    return result


def _replay(rows: int) -> tuple[float, int]:
    """The processor seconds and peak megabytes of the whole command."""
    with tempfile.TemporaryDirectory(prefix="mibgas-replay-") as folder:
        path = Path(folder) / "orders.csv"
        with path.open("w") as file:
            file.writelines(order_file(rows))
        environment = {**os.environ, "MIBGAS_VENV": sys.prefix}
        command = [sys.executable, str(ROOT / "run"), "replay", str(path)]
        with subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL) as process:
            _pid, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"`replay` failed on {rows:,} rows.")
    return usage.ru_utime + usage.ru_stime, megabytes(usage.ru_maxrss)


def order_file(rows: int) -> Iterator[str]:
    """One contract's whole day, auction included, so that the book deepens with the file."""
    random = Random(1)
    placed: list[tuple[int, int]] = []
    yield "time,agent,action,ref,product,side,type,quantity,price,peak\n"
    for row in range(rows):
        time = (FIRST_ROW_AT + SESSION * row / rows).isoformat()
        luck = random.random()
        if placed and luck < 0.25:
            ref, agent = placed.pop(random.randrange(max(len(placed) - 1000, 0), len(placed)))
            action, quantity = ("cancel", "") if luck < 0.2 else ("modify", random.randint(1, 100))
            yield f"{time},A{agent},{action},o{ref},,,,{quantity},,\n"
            continue
        agent, (side, sign) = random.randrange(200), random.choice((("buy", -1), ("sell", 1)))
        [kind] = random.choices(("limit", "iceberg", "aon", "fak", "fok", "market"), (90, 2, 2, 3, 2, 1))
        price = "" if kind == "market" else f"{30 + sign * random.randint(-10, 50) / 100:.2f}"
        quantity, peak = (200, "50") if kind == "iceberg" else (random.randint(1, 100), "")
        placed.append((row, agent))
        yield f"{time},A{agent},new,o{row},GMES 2702,{side},{kind},{quantity},{price},{peak}\n"
