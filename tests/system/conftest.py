import os
from contextlib import contextmanager
from pathlib import Path

import pytest

from tests.conftest import skip_outside_ci
from tests.system import browser, servers
from tests.system.demo import DemoCopy, built_once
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


@pytest.fixture(scope="session")
def demo_folder(tmp_path_factory):
    """Not to be changed. TEST_DEMO_DIR may name one that an earlier run built, to save building it."""
    if ready := os.environ.get("TEST_DEMO_DIR"):
        return Path(ready)
    own = tmp_path_factory.getbasetemp()
    return built_once((own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "demo")


@pytest.fixture
def demo_copy(demo_folder, tmp_path):
    """One test's own copy of the demo; not yet started."""
    with DemoCopy(tmp_path, demo_folder) as copy:
        yield copy


@pytest.fixture(scope="module")
def demo(demo_folder, tmp_path_factory):
    """A copy that a module's tests share, served without workers."""
    with DemoCopy(tmp_path_factory.mktemp("demo-copy"), demo_folder) as copy:
        yield copy.start_web()
        assert "Traceback" not in copy.log


@pytest.fixture(scope="module")
def chromium(program):
    """For no longer than a module: Django refuses queries in a thread where Playwright runs."""
    with browser.launched(program("chromium")) as launched:
        yield launched


@pytest.fixture
def visit(chromium):
    """`visit(demo, "alder", "/portal/")` is a signed-in page. A console error fails the test."""
    with browser.Visits(chromium) as visits:
        yield visits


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
