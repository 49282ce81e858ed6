"""`serve`, with its web server, workers and beat, on the benchmark's instance."""

import json
import os
import re
import secrets
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from typing import NamedTuple

from prometheus_client.parser import text_string_to_metric_families

from mibgas_site.processes.child import HOST

MIBGAS = [sys.executable, "-c", "from mibgas_site.cli import main; main()"]
START_SECONDS = 180
ROUTINE_LINE = re.compile(r'"level": "INFO"|^Serving at|^worker: Warm shutdown|^$')


class Served(NamedTuple):
    port: int
    pid: int
    metrics_token: str

    def orders_counted(self) -> int:
        """By all its web processes, according to `/metrics`."""
        text = _get(self.port, "/metrics", Authorization=f"Bearer {self.metrics_token}")
        samples = [sample for family in text_string_to_metric_families(text) for sample in family.samples]
        return int(sum(sample.value for sample in samples if sample.name == "mibgas_order_seconds_count"))

    def memory_mb(self) -> int:
        """Resident memory of all its processes. Pages that they share count once for each."""
        listing = subprocess.check_output(["ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "rss="], text=True)
        rows = [[int(number) for number in line.split()] for line in listing.splitlines()]

        def kilobytes(root: int) -> int:
            return sum(rss if pid == root else kilobytes(pid) for pid, parent, rss in rows if root in (pid, parent))

        return kilobytes(self.pid) // 1024


@contextmanager
def served() -> Iterator[Served]:
    """Raises at the end if any process logged an error."""
    with socket.create_server((HOST, 0)) as placeholder:
        port = placeholder.getsockname()[1]
    command = [*MIBGAS, "serve", "--port", str(port)]
    token = secrets.token_hex(32)
    environment = {**os.environ, "MIBGAS_LOG_FORMAT": "json", "MIBGAS_METRICS_TOKEN": token}
    with tempfile.TemporaryFile("a+") as log:
        process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
        try:
            _wait_for_workers(process, port)
            yield Served(port, process.pid, token)
        finally:
            process.terminate()
            process.wait()
            log.seek(0)
            lines = log.readlines()
            sys.stderr.writelines(line for line in lines if not ROUTINE_LINE.search(line))
    if any(sign in line for line in lines for sign in ('"ERROR"', '"CRITICAL"', "[ERROR]", "Traceback")):
        raise RuntimeError("The instance logged the errors above")


def require_clean_audit() -> None:
    audit = subprocess.run([*MIBGAS, "audit"], stdout=subprocess.PIPE, text=True, check=False)
    if audit.returncode:
        raise RuntimeError(f"The audit is not clean:\n{audit.stdout}")


def _wait_for_workers(process: subprocess.Popen[bytes], port: int) -> None:
    deadline = time.monotonic() + START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(OSError, HTTPException):
            ages = json.loads(_get(port, "/healthz")).get("seconds_since_worker_ran")
            if ages and None not in ages.values():
                return
        time.sleep(0.5)
    raise RuntimeError("The instance did not start")


def _get(port: int, path: str, **headers: str) -> str:
    with closing(HTTPConnection(HOST, port, timeout=60)) as connection:
        connection.request("GET", path, headers=headers)
        return connection.getresponse().read().decode()
