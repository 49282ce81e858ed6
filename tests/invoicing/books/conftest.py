import pytest

from tests.factories import make_agent, make_staff
from tests.invoicing.books.ledger import write_ledger


@pytest.fixture
def ledger(november):
    return write_ledger(make_agent("Alfa Example"), make_agent("=Beta Example"))


@pytest.fixture
def finance(client, ledger):
    client.force_login(make_staff("finance"))
    return client
