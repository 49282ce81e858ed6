from datetime import date
from decimal import Decimal

import pytest

from agents.access import actor_for
from common.roles import StaffRole
from products.instruments.models import ThresholdSet
from products.switching.switch import switch_segment
from tests.factories import api_client_for, make_agent, make_agent_user, make_staff
from trading.voice import applications, client_orders
from trading.voice.decisions import Discretion
from trading.voice.models import ClientOrder

ILLIQUID = "French Peaks 2701"
# January has 744 hours, so 10 MW is exactly the threshold.
LIQUID, LIS = "Spanish Baseload 2701", 7440


class Client:
    def __init__(self, name):
        self.agent = make_agent(f"Example {name}, S.A.", segments=["cimd"])
        self.user = make_agent_user(self.agent, "trader", "risk_officer")
        self.actor = actor_for(self.user, self.agent)
        self.api = api_client_for(self.user, self.agent)


class Desk:
    def __init__(self):
        self.user = make_staff(StaffRole.OPERATIONS)

    def why(self, reason="Best conditions for the client"):
        return Discretion(self.user, reason)

    def take(self, client, text, product=ILLIQUID, to_book=False, **terms):
        """`"S 10@50"` sells 10 at 50."""
        side, quantity, price = text.replace("@", " ").split()
        side = {"B": "buy", "S": "sell"}[side]
        terms.setdefault("conversation", "Chat 17")
        instruction = client_orders.Instruction(client.agent, product, side, int(quantity), Decimal(price), **terms)
        client_orders.take_order(self.why(), instruction, to_book=to_book)
        return ClientOrder.objects.latest("pk")

    def match(self, orders, quantity, price):
        return applications.match(self.why(), orders, quantity, Decimal(price))


def set_thresholds(**figures):
    ThresholdSet.objects.create(venue="cimd", family="Spanish Baseload", effective_from=date(2026, 1, 1), **figures)


@pytest.fixture
def desk(db, set_clock):
    set_clock("2026-11-03 10:00")
    switch_segment(None, "cimd", True, "For the test")
    set_thresholds(liquid=True, pre_trade_lis=LIS)
    return Desk()


@pytest.fixture
def ana(desk):
    return Client("Ana")


@pytest.fixture
def ben(desk):
    return Client("Ben")


@pytest.fixture
def cruz(desk):
    return Client("Cruz")
