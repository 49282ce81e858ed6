import pytest

from products.switching.switch import switch_segment
from tests.clearing.position_reports.market import Participant


@pytest.fixture
def cimd(db, set_clock):
    set_clock("2026-11-03 10:00")
    switch_segment(None, "cimd", True, "For the test")


@pytest.fixture
def ana(cimd):
    return Participant("Ana")


@pytest.fixture
def ben(cimd):
    return Participant("Ben")


@pytest.fixture
def cruz(cimd):
    return Participant("Cruz")
