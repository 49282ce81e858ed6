from contextlib import contextmanager

import pytest

from tests.conftest import skip_outside_ci
from tests.system import servers
from tests.system.harness import Instance


@pytest.fixture
def instance(tmp_path):
    """On SQLite and the embedded broker; not yet started."""
    with Instance(tmp_path) as embedded:
        yield embedded


@pytest.fixture
def instance_at_scale(tmp_path, program):
    """On a PostgreSQL and a Redis of its own; not yet started."""
    with on_postgresql_and_redis(tmp_path, program) as at_scale:
        yield at_scale


@contextmanager
def on_postgresql_and_redis(folder, program):
    program("redis-server")
    if not servers.find_initdb():
        skip_outside_ci("PostgreSQL is not installed")
    with (
        servers.postgresql() as database_url,
        servers.redis_server() as redis_url,
        Instance(folder, DATABASE_URL=database_url, REDIS_URL=redis_url) as at_scale,
    ):
        yield at_scale
