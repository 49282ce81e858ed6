"""Throwaway PostgreSQL and Redis servers on loopback.

`python -m tests.system.servers COMMAND…` runs a command with DATABASE_URL pointing at such a server.
"""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import psycopg
import redis


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def wait_for(condition, what, seconds=60, ignoring=()):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            if value := condition():
                return value
        except ignoring:
            pass
        time.sleep(0.1)
    raise TimeoutError(f"waited {seconds} s for {what}")


def find_initdb():
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))
    return shutil.which("initdb") or (str(debian[-1]) if debian else None)


@contextmanager
def _running(command, stop_signal, **options):
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield
        finally:
            process.send_signal(stop_signal)


@contextmanager
def postgresql():
    """Yields the address of an empty database."""
    programs, port = Path(find_initdb()).resolve().parent, free_port()
    with tempfile.TemporaryDirectory(prefix="mibgas-postgresql-") as folder:
        # PostgreSQL refuses to run as root.
        owner = {"user": "nobody", "cwd": folder} if os.geteuid() == 0 else {}
        if owner:
            shutil.chown(folder, "nobody")
        cluster = ["--username=mibgas", "--auth=trust", "--encoding=UTF8", "--no-locale", "--no-sync"]
        subprocess.run([programs / "initdb", *cluster, folder], check=True, capture_output=True, **owner)
        command = [programs / "postgres", "-D", folder, "-h", "127.0.0.1", "-p", str(port), "-k", folder, "-F"]
        with _running(command, signal.SIGINT, **owner):
            url = f"postgres://mibgas@127.0.0.1:{port}/postgres"
            wait_for(lambda: psycopg.connect(url), "PostgreSQL", ignoring=psycopg.OperationalError).close()
            yield url


@contextmanager
def redis_server():
    port = free_port()
    with _running(["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""], signal.SIGTERM):
        url = f"redis://127.0.0.1:{port}/0"
        with redis.Redis.from_url(url) as client:
            wait_for(client.ping, "Redis", ignoring=redis.ConnectionError)
        yield url


if __name__ == "__main__":
    with postgresql() as database_url:
        sys.exit(subprocess.call(sys.argv[1:], env={**os.environ, "DATABASE_URL": database_url}))
