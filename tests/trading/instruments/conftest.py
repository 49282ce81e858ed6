import pytest

from products.switching.switch import switch_segment
from tests.factories import make_staff
from tests.products.switching.conftest import member

MARCH = "Spanish Baseload 2703"


@pytest.fixture(autouse=True)
def otf(db, set_clock):
    set_clock("2026-11-03 10:00")
    switch_segment(None, "cimd", True, "Example")


@pytest.fixture
def ana(otf):
    return member("Ana")


@pytest.fixture
def ben(otf):
    return member("Ben")


@pytest.fixture
def operator(otf):
    return make_staff("operations")


@pytest.fixture
def desk(client, operator):
    client.force_login(operator)
    return client
