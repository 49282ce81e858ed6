"""The product's web server on a free loopback port, and clients that load it."""

import http.client
import os
import socket
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from typing import NamedTuple

from mibgas_site.processes.child import HOST

START_SECONDS = 60


class Call(NamedTuple):
    method: str
    path: str
    body: bytes | None
    headers: dict[str, str]


class Load(NamedTuple):
    rate: float
    p50_ms: float
    p99_ms: float


@contextmanager
def web_server() -> Iterator[int]:
    with socket.create_server((HOST, 0)) as placeholder:
        port = placeholder.getsockname()[1]
    command = [sys.executable, "-m", "mibgas_site.processes.child", "web", str(port)]
    environment = {**os.environ, "DJANGO_SETTINGS_MODULE": "benchmarks.site_settings"}
    # Leaving the block closes the child's standard input, which is its sign to stop.
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=sys.stderr, env=environment, start_new_session=True):
        _wait_until_listening(port)
        yield port


def load(port: int, clients: Sequence[Sequence[Call]]) -> Load:
    """Each client makes its calls in turn, on one connection. Any answer but a success is an error."""

    def client(calls: Sequence[Call]) -> list[float]:
        seconds = []
        with closing(http.client.HTTPConnection(HOST, port, timeout=60)) as connection:
            for call in calls:
                sent = time.perf_counter()
                connection.request(*call)
                response = connection.getresponse()
                body = response.read()
                seconds.append(time.perf_counter() - sent)
                if response.status >= 300:
                    raise RuntimeError(f"{call.path} answered {response.status}: {body[:300]!r}")
        return seconds

    start = time.perf_counter()
    with ThreadPoolExecutor(len(clients)) as pool:
        waits = sorted(wait for seconds in pool.map(client, clients) for wait in seconds)
    p50, p99 = (round(1000 * waits[len(waits) * percent // 100], 1) for percent in (50, 99))
    return Load(len(waits) / (time.perf_counter() - start), p50, p99)


def _wait_until_listening(port: int) -> None:
    deadline = time.monotonic() + START_SECONDS
    while time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection((HOST, port), timeout=1):
            return
        time.sleep(0.1)
    raise RuntimeError("The web server did not start")
