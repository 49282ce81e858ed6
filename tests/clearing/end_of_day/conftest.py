import pytest

from tests.factories import make_agent
from tests.switches import run_segments

SEGMENTS = ("futures", "omip", "gme", "spot")


@pytest.fixture
def parties(db, set_clock):
    set_clock("2026-12-31 12:00")
    run_segments(*SEGMENTS)
    return make_agent(segments=SEGMENTS), make_agent(segments=SEGMENTS)
