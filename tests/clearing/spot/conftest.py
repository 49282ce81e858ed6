from datetime import date
from decimal import Decimal

import pytest

from agents.models import SegmentAdmission
from clearing.guarantees.operations import deposit
from clearing.guarantees.usage import usage_of
from tests.switches import run_segments
from tests.trading.conftest import Trader

# Both trade on Tuesday 3 November 2026, and a unit is 1 MWh.
TVB, AVB = "TVB DA We261104", "DA AVB We261104"


class SpotTrader(Trader):
    def __init__(self, name, euros):
        super().__init__(name)
        SegmentAdmission.objects.create(agent=self.agent, segment="spot", admitted_on=date(2020, 1, 1))
        self.guarantee = deposit(None, self.agent, Decimal(euros), "first")

    def request(self, text, product=TVB, **terms):
        return super().request(text, product, **{"confirm": True} | terms)

    def place(self, text, product=TVB, **terms):
        return super().place(text, product, **terms)

    @property
    def usage(self):
        return usage_of(self.agent.pk)


@pytest.fixture
def spot(db, set_clock):
    run_segments("spot")
    set_clock("2026-11-03 10:00")


@pytest.fixture
def ana(spot):
    return SpotTrader("Ana", 3000)


@pytest.fixture
def ben(spot):
    return SpotTrader("Ben", 3000)
