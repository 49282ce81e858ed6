from decimal import Decimal
from itertools import count

import pytest

from agents.access import actor_for
from tests.factories import api_client_for, make_agent, make_agent_user
from trading import order_entry
from trading.models import Order
from trading.order_requests import OrderRequest

MONTH = "GMES 2702"
_refs = count(1)


class Trader:
    def __init__(self, name):
        self.agent = make_agent(f"Example {name}, S.A.")
        self.user = make_agent_user(self.agent, "trader")
        self.actor = actor_for(self.user, self.agent)
        self.api = api_client_for(self.user, self.agent)

    def request(self, text, product=MONTH, **terms):
        """`"S 10@30"` sells 10 at 30."""
        side, _, amounts = text.partition(" ")
        quantity, _, price = amounts.partition("@")
        side = {"B": "buy", "S": "sell"}[side]
        terms.setdefault("ref", f"r{next(_refs)}")
        return OrderRequest(
            product=product, side=side, quantity=int(quantity), price=Decimal(price) if price else None, **terms
        )

    def place(self, text, product=MONTH, **terms):
        return Order.objects.get(pk=order_entry.place(self.actor, self.request(text, product, **terms)).id)


@pytest.fixture
def ana(db):
    return Trader("Ana")


@pytest.fixture
def ben(db):
    return Trader("Ben")


@pytest.fixture
def cruz(db):
    return Trader("Cruz")


@pytest.fixture
def continuous(set_clock):
    set_clock("2026-11-03 10:00")
