import pytest

from invoicing.payments.proofs import find_wrong_balances
from tests.factories import make_agent


@pytest.fixture
def agent(november, no_pdf):
    """Whatever a test does with its money, `audit` must find the balances right."""
    yield make_agent("Gas Ficticio del Ebro, S.A.")
    assert list(find_wrong_balances()) == []
