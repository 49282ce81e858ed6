"""A running CIMD OTF with two participants."""

import pytest

from products.switching.switch import switch_segment
from tests.factories import api_client_for, make_agent, make_agent_user

POWER = "Spanish Baseload 2703"
ORDERS = "/api/v1/orders/"


class Participant:
    def __init__(self, name):
        self.agent = make_agent(f"Example {name}, S.A.", segments=("futures", "cimd"))
        self.user = make_agent_user(self.agent, "trader")
        self.api = api_client_for(self.user, self.agent)

    def terms(self, side="sell", quantity=10, **terms):
        return {"product": POWER, "side": side, "quantity": quantity, "price": "55.00"} | terms

    def send(self, *args, **terms):
        return self.api.post(ORDERS, self.terms(*args, **terms), format="json").json()

    def order(self, receipt):
        return self.api.get(f"{ORDERS}{receipt['id']}/").json()

    def modify(self, receipt, **change):
        return self.api.patch(f"{ORDERS}{receipt['id']}/", change, format="json").json()


@pytest.fixture
def participants(db, set_clock):
    set_clock("2026-11-06 10:00")
    switch_segment(None, "cimd", True, "Opening")
    return Participant("Ana"), Participant("Ben")
