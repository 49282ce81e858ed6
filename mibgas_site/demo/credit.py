"""Settlement instructions for every bilateral participant, one bar and one limit."""

from datetime import datetime

from stdnum import iban

from agents.access import Actor, Right
from agents.models import Agent, SegmentAdmission
from trading.confirmations.instructions import set_instructions
from trading.credit.limits import set_limit
from trading.credit.segments import bilateral_segments

LIMIT_MWH = 250_000


def seed(start: datetime) -> None:
    """Before any bilateral trade, which keeps the instructions that it finds."""
    for actor in _participants():
        # The bank code 0000 belongs to no bank.
        account = f"0000{actor.agent_id:014}"
        number = f"DE{iban.calc_check_digits(f'DE00{account}')}{account}"
        delivery = f"Balance group EXAMPLE-{actor.agent_id:02}"
        set_instructions(actor, number, bank="Example Bank", delivery=delivery, agreement="ISDA 2002")


def set_limits() -> None:
    """After the seeded trades, which they might forbid."""
    actors = _participants()
    if len(actors) >= 3:
        set_limit(actors[0], actors[-1].eic, 0)
        set_limit(actors[0], actors[-2].eic, LIMIT_MWH)


def _participants() -> list[Actor]:
    places = SegmentAdmission.objects.filter(segment__in=bilateral_segments(), withdrawn_on=None)
    agents = Agent.objects.filter(pk__in=places.exclude(admitted_on=None).values("agent")).order_by("pk")
    return [Actor(None, agent.pk, frozenset({Right.ADMINISTER, Right.RISK}), eic=agent.eic) for agent in agents]
