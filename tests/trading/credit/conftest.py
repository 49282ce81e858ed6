from datetime import date

import pytest

from agents.access import actor_for
from products.instruments.models import ThresholdSet
from tests.factories import api_client_for, make_agent, make_agent_user
from tests.switches import run_segments
from tests.trading.conftest import Trader
from trading.credit.limits import set_limit
from trading.models import Trade

# 744 and 672 hours: 1 MW is that many MWh.
JANUARY, FEBRUARY = "Spanish Baseload 2701", "Spanish Baseload 2702"


class Participant(Trader):
    def __init__(self, name):
        self.agent = make_agent(f"Example {name}, S.A.", segments=["futures", "cimd"])
        self.user = make_agent_user(self.agent, "trader", "administrator")
        self.actor = actor_for(self.user, self.agent)
        self.api = api_client_for(self.user, self.agent)

    def request(self, text, product=JANUARY, **terms):
        return super().request(text, product, **terms)

    def place(self, text, product=JANUARY, **terms):
        return super().place(text, product, **terms)

    def limit(self, other, mwh):
        set_limit(self.actor, other.agent.eic, mwh)

    def get(self, path, **query):
        response = self.api.get(f"/api/v1/{path}", query)
        assert response.status_code == 200, response.content
        return response.json()

    def book(self, product=JANUARY, **query):
        return self.get(f"books/{product}/", **query)


def deals():
    return list(Trade.objects.order_by("pk").values_list("buyer", "seller", "quantity"))


def set_thresholds(**figures):
    ThresholdSet.objects.create(venue="cimd", family="Spanish Baseload", effective_from=date(2026, 1, 1), **figures)


@pytest.fixture
def venue(db, set_clock):
    set_clock("2026-11-03 10:00")
    run_segments("cimd")


@pytest.fixture
def ana(venue):
    return Participant("Ana")


@pytest.fixture
def ben(venue):
    return Participant("Ben")


@pytest.fixture
def cruz(venue):
    return Participant("Cruz")
