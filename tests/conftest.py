import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from common import clock
from tests.factories import market_time

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile("seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
settings.load_profile("seeded")


def skip_outside_ci(reason):
    if os.environ.get("CI"):
        pytest.fail(f"CI may skip nothing: {reason}")
    pytest.skip(reason)


@pytest.fixture(scope="session")
def shared():
    """The folder of rulebook examples, published data and official schemas that lies beside the checkout."""
    if not (SHARED / "data").is_dir():
        skip_outside_ci("the folder ../shared, with published data and official schemas, is absent")
    return SHARED


@pytest.fixture(scope="session")
def program():
    """Finds a program on PATH."""
    return lambda name: shutil.which(name) or skip_outside_ci(f"{name} is not installed")


@pytest.fixture
def set_clock():
    """Holds the market clock of this thread: `set_clock("2026-11-03 10:00")`."""
    with ExitStack() as stack:
        yield lambda text: stack.enter_context(clock.held_at(market_time(text)))
