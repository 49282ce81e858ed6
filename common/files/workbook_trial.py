"""Reads a workbook once in a process of its own, with capped memory and processor time.

A few kilobytes can describe gigabytes: two cells far apart, or one long text in every cell. The library allocates it
all before a sheet can be measured, and ends the whole process if it cannot. This file is also the program that is run,
so it imports nothing of Django or of the product.
"""

import io
import os
import resource
import subprocess
import sys
from contextlib import suppress
from enum import IntEnum

from python_calamine import CalamineError, CalamineWorkbook

BASE_MEMORY = 256 * 2**20
MEMORY_PER_UNPACKED_BYTE = 20
MAX_MEMORY = 3 * 2**30
MAX_SECONDS = 60


class Outcome(IntEnum):
    """The program's exit status. What the library refuses in an orderly way is safe to try again."""

    SAFE = 0
    DAMAGED = 3
    TOO_COSTLY = 4


def try_reading(content: bytes, unpacked_size: int) -> Outcome:
    memory = min(BASE_MEMORY + MEMORY_PER_UNPACKED_BYTE * unpacked_size, MAX_MEMORY)
    command = [sys.executable, "-P", __file__, str(memory)]
    # A backtrace needs memory, which is what the program may have run out of.
    done = subprocess.run(command, input=content, capture_output=True, env={**os.environ, "RUST_BACKTRACE": "0"})
    if done.returncode < 0:
        return Outcome.TOO_COSTLY
    if done.returncode not in list(Outcome):
        raise RuntimeError(f"The trial of a workbook could not run: {done.stderr.decode(errors='replace')}")
    return Outcome(done.returncode)


def _cap(kind: int, most: int) -> None:
    hard = resource.getrlimit(kind)[1]
    resource.setrlimit(kind, (most if hard == resource.RLIM_INFINITY else min(most, hard), hard))


def _read(file: io.BytesIO) -> Outcome:
    try:
        with suppress(CalamineError):
            workbook = CalamineWorkbook.from_filelike(file)
            for name in workbook.sheet_names:
                with suppress(CalamineError):
                    workbook.get_sheet_by_name(name)
    except MemoryError:
        return Outcome.TOO_COSTLY
    except BaseException:  # A panic in the library's Rust code is no `Exception`.
        return Outcome.DAMAGED
    return Outcome.SAFE


if __name__ == "__main__":
    _cap(resource.RLIMIT_CORE, 0)
    _cap(resource.RLIMIT_AS, int(sys.argv[1]))
    _cap(resource.RLIMIT_CPU, MAX_SECONDS)
    sys.exit(_read(io.BytesIO(sys.stdin.buffer.read())))
