"""Plainly fictitious records for tests."""

from datetime import date, datetime
from itertools import count

from django.contrib.auth.models import Group
from rest_framework.test import APIClient
from stdnum.eu import eic

from agents.models import Agent, AgentRole, Membership, Portfolio, SegmentAdmission
from agents.tokens import issue_token
from common.clock import MARKET_ZONE
from common.models import User

_serial = count(1)


def market_time(text):
    return datetime.fromisoformat(text).replace(tzinfo=MARKET_ZONE)


def make_eic():
    while True:
        stem = f"21XEXAMPLE{next(_serial):05}"
        if (check := eic.calc_check_digit(stem)) != "-":
            return stem + check


def make_agent(name=None, admitted_on=date(2020, 1, 1), segments=("futures",), **fields):
    """An agent in good standing, with one portfolio."""
    details = {
        "name": name or f"Example Gas {next(_serial)}, S.A.",
        "eic": make_eic(),
        "vat_id": "ESB00000000",
        "address": "Calle Ficticia, 2",
        "postcode": "28002",
        "town": "Madrid",
        "province": "Madrid",
        "country": "ES",
        "email": "office@agent.example",
        "status": Agent.Status.ADMITTED,
    }
    agent = Agent.objects.create(**details | fields)
    Portfolio.objects.create(agent=agent, name="main")
    for segment in segments:
        SegmentAdmission.objects.create(agent=agent, segment=segment, admitted_on=admitted_on)
    return agent


def make_agent_user(agent, *roles):
    """A user who acts for the agent: a trader, unless roles are given."""
    user = User.objects.create_user(f"user{next(_serial)}")
    Membership.objects.create(user=user, agent=agent, roles=[AgentRole(role) for role in roles or ["trader"]])
    return user


def api_client_for(user, agent):
    return APIClient(HTTP_AUTHORIZATION=f"Token {issue_token(None, user, agent)}")


def make_staff(*roles):
    user = User.objects.create_user(f"staff{next(_serial)}", is_staff=True)
    user.groups.set(Group.objects.filter(name__in=roles))
    return user
