import pytest


@pytest.fixture(autouse=True)
def today(db, set_clock):
    set_clock("2026-11-03 10:00")
