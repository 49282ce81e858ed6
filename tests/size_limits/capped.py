"""Runs every case under caps that the kernel enforces, and prints each one's answer as a line of JSON."""

import json
import resource
import signal
import sys
import time
from pathlib import Path

import django

MEMORY_BYTES = 256 * 2**20
PROCESSOR_SECONDS = 5


class OutOfTime(BaseException):
    pass


def cap(kind, most):
    resource.setrlimit(kind, (most, resource.getrlimit(kind)[1]))


def stop(*_signal):
    raise OutOfTime


def answer_of(case):
    cap(resource.RLIMIT_CPU, int(time.process_time()) + 1 + PROCESSOR_SECONDS)
    try:
        return str(case())
    except (Exception, OutOfTime) as refusal:
        return f"{type(refusal).__name__}: {refusal}"


def main():
    django.setup()
    from tests.size_limits.cases import CASES

    at_rest = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    cap(resource.RLIMIT_AS, at_rest + MEMORY_BYTES)
    signal.signal(signal.SIGXCPU, stop)
    for name, (case, _words) in CASES.items():
        sys.stdout.write(json.dumps([name, answer_of(case)[:500]]) + "\n")
        sys.stdout.flush()


if __name__ == "__main__":
    main()
