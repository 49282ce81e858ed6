"""Ample guarantees for every agent. It must run before any Spot order."""

from datetime import datetime
from decimal import Decimal

from agents.models import Agent
from clearing.guarantees.models import Guarantee
from clearing.guarantees.operations import deposit

AMPLE = Decimal(500_000_000)


def seed(start: datetime) -> None:
    for agent in Agent.objects.filter(status=Agent.Status.ADMITTED, guarantees=None):
        deposit(None, agent, AMPLE, f"EXAMPLE-{agent.pk:04}", Guarantee.Kind.BANK)
