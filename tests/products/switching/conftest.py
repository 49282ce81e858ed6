import pytest

from agents.models import SegmentAdmission
from products.venues import all_segments
from tests.trading.conftest import Trader


def member(name):
    """Admitted to every segment."""
    trader = Trader(name)
    for segment in all_segments().keys() - {"futures"}:
        SegmentAdmission.objects.create(agent=trader.agent, segment=segment, admitted_on="2020-01-01")
    return trader


@pytest.fixture
def ana(db):
    return member("Ana")


@pytest.fixture
def ben(db):
    return member("Ben")
