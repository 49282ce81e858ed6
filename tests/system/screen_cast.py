"""Run in a copy of the demo: adds the people of the trading screen's tests, and says how they sign in."""

import json

from django.contrib.auth.hashers import make_password
from django.core.files.uploadedfile import SimpleUploadedFile

from agents.access import actor_for
from agents.intermediaries import add_representative_entity, grant_power
from agents.tokens import issue_token
from agents.users import add_user
from common import clock
from tests.factories import make_agent, make_agent_user, make_eic
from tests.trading.bilateral import POWER
from trading.algorithms.register import register
from trading.credit.limits import set_limit
from trading.instruments.interest import include

PASSWORD = "a test password"


def add_cast():
    hashed = make_password(PASSWORD)
    cast, users, agents = {}, {}, {}
    for name in "Rival", "Auction", "Types", "Keys", "Spanish", "Power", "Barred", "Offline":
        agent = agents[name] = make_agent(f"Example {name}, S.A.", segments=("futures", "cimd"))
        user = users[name] = make_agent_user(agent, "trader", "risk_officer")
        user.password = hashed
        user.save()
        cast[name] = {"username": user.username, "password": PASSWORD, "token": issue_token(None, user, agent)}

    include(None, POWER, "A call")
    register(None, "TEST-1", "Test slicer", "Splits an order over the day.")
    set_limit(actor_for(users["Power"], agents["Power"]), agents["Barred"].eic, 0)

    desk = add_representative_entity(None, "Example Desk", make_eic())
    for name in "Example Ana", "Example Ben":
        grant_power(None, desk, make_agent(name), clock.today(), upload=SimpleUploadedFile("deed.pdf", b"%PDF-"))
    add_user(None, desk, "test-desk", ["trader"], password=PASSWORD)
    cast["Desk"] = {"username": "test-desk", "password": PASSWORD}
    return json.dumps(cast)
