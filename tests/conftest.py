import email
import email.policy
import gc
import os
import shutil
from contextlib import ExitStack
from pathlib import Path

import hypothesis
import pytest

from common import clock, mail, outbox
from mibgas_site.start import ALLOCATIONS_BETWEEN_COLLECTIONS
from reporting import page_cache
from tests.factories import market_time

SHARED = Path(__file__).resolve().parents[2] / "shared"

hypothesis.settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(hypothesis.HealthCheck)
)
hypothesis.settings.load_profile("seeded")


def pytest_collection_modifyitems(items):
    if not os.environ.get("DATABASE_URL"):
        items[:] = [item for item in items if not item.get_closest_marker("postgresql")]
    # These wait for their servers, so they start first and the others fill the cores around them.
    items.sort(key=lambda item: not item.get_closest_marker("system"))


def pytest_collection_finish():
    """As in the product's own processes."""
    gc.set_threshold(ALLOCATIONS_BETWEEN_COLLECTIONS)
    gc.freeze()


def skip_outside_ci(reason):
    if os.environ.get("CI"):
        pytest.fail(f"CI may skip nothing: {reason}")
    pytest.skip(reason)


@pytest.fixture(scope="session")
def django_db_use_migrations():
    """As in a new instance. `tests/system/test_schema.py` shows that the migrations give the same tables."""
    return False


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


@pytest.fixture(autouse=True)
def fresh_public_site(settings):
    """Tests share one client address, and a rollback gives the next test's prices the same ids."""
    settings.PUBLIC_READS_PER_SECOND = 0
    page_cache.answers.clear()


@pytest.fixture
def set_clock():
    """Holds the market clock of this thread: `set_clock("2026-11-03 10:00")`."""
    with ExitStack() as stack:
        yield lambda text: stack.enter_context(clock.held_at(market_time(text)))


@pytest.fixture
def mails(settings, tmp_path):
    """Delivers the outbox to a folder, and returns every mail so far: `mails()[0]["To"]`, `.get_content()`."""
    settings.OUTBOX_DIR = tmp_path / "outbox"

    def delivered():
        outbox.deliver_due()
        files = sorted((settings.OUTBOX_DIR / mail.CHANNEL).glob("*.eml"))
        return [email.message_from_bytes(file.read_bytes(), policy=email.policy.default) for file in files]

    return delivered
