import pytest
from django.test import Client
from lxml import html

from tests.factories import make_staff


@pytest.fixture(autouse=True)
def tuesday(db, set_clock):
    set_clock("2026-11-03 10:00")


@pytest.fixture
def staff():
    client = Client()
    client.force_login(make_staff("operations"))
    return client


@pytest.fixture
def read(client):
    """The words of whatever an XPath finds in a visitor's page."""

    def read(address, path):
        response = client.get(address)
        assert response.status_code == 200
        found = html.fromstring(response.text).xpath(path)
        return [each if isinstance(each, str) else " ".join(" ".join(each.itertext()).split()) for each in found]

    return read
