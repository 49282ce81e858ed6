"""Runs each benchmark in a process and on an instance of its own, never on the user's data."""

import json
import os
import pkgutil
import secrets
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib import import_module
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import psycopg

from benchmarks import cases
from common.errors import Refused
from mibgas_site.start import load_django

ROOT = Path(__file__).resolve().parent.parent


def names() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(cases.__path__)]


def run(name: str) -> dict[str, Any]:
    with new_instance() as environment:
        command = [sys.executable, "-m", __name__, name]
        done = subprocess.run(command, env=environment, cwd=ROOT, stdout=subprocess.PIPE, check=False)
    if done.returncode:
        raise Refused("benchmark_failed", f"The benchmark {name} failed.")
    return json.loads(done.stdout)


@contextmanager
def new_instance() -> Iterator[dict[str, str]]:
    """The environment of a process that has an empty instance to itself."""
    with tempfile.TemporaryDirectory(prefix="mibgas-bench-") as folder, _scratch_database() as database_url:
        environment = {key: value for key, value in os.environ.items() if not key.startswith(("MIBGAS_", "REDIS_URL"))}
        environment |= {"MIBGAS_DATA_DIR": folder, "MIBGAS_MODE": "test", "DATABASE_URL": database_url}
        yield environment


@contextmanager
def _scratch_database() -> Iterator[str]:
    """A new database on the server of DATABASE_URL; or nothing, which means SQLite."""
    url = os.environ.get("DATABASE_URL")
    if not url:
        yield ""
        return
    name = f"mibgas_bench_{secrets.token_hex(4)}"
    parts = urlsplit(url)
    try:
        server = psycopg.connect(url, autocommit=True)
        server.execute(f"CREATE DATABASE {name}")
    except psycopg.Error as error:
        raise Refused("no_scratch_database", f"A scratch database could not be made: {error}") from error
    with closing(server):
        try:
            yield f"{parts.scheme}://{parts.netloc}/{name}?{parts.query}"
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def _measure_here(name: str) -> None:
    load_django()
    from mibgas_site import database

    database.prepare(upgrade=True)
    try:
        case = import_module(f"{cases.__name__}.{name}")
    except ModuleNotFoundError as error:
        sys.exit(f"The baseline needs {error.name}, which the package's `bench` extra installs.")
    json.dump(case.measure().as_json(), sys.stdout)


if __name__ == "__main__":
    _measure_here(sys.argv[1])
