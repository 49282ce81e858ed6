"""Plainly fictitious records for tests."""

from datetime import date, datetime
from itertools import count

from django.contrib.auth.models import Group
from stdnum.eu import eic

from agents.models import Agent, Portfolio, SegmentAdmission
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


def make_staff(*roles):
    user = User.objects.create_user(f"staff{next(_serial)}", is_staff=True)
    user.groups.set(Group.objects.filter(name__in=roles))
    return user
