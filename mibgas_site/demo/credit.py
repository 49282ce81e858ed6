"""Settlement instructions for every bilateral participant, one bar and one limit. It must run before their trades."""

from datetime import datetime

from stdnum import iban

from agents.access import Actor, Right
from agents.models import Agent
from trading.confirmations.instructions import set_instructions
from trading.credit.limits import set_limit
from trading.credit.segments import bilateral_segments

LIMIT_MWH = 250_000


def seed(start: datetime) -> None:
    admitted = {"segments__segment__in": bilateral_segments(), "segments__admitted_on__isnull": False}
    agents = list(Agent.objects.filter(**admitted, segments__withdrawn_on=None).distinct().order_by("pk"))
    actors = [Actor(None, agent.pk, frozenset({Right.ADMINISTER, Right.RISK})) for agent in agents]
    for actor in actors:
        # The bank code 0000 belongs to no bank.
        account = f"0000{actor.agent_id:014}"
        number = f"DE{iban.calc_check_digits(f'DE00{account}')}{account}"
        delivery = f"Balance group EXAMPLE-{actor.agent_id:02}"
        set_instructions(actor, number, bank="Example Bank", delivery=delivery, agreement="ISDA 2002")
    if len(agents) >= 3:
        set_limit(actors[0], agents[-1].eic, 0)
        set_limit(actors[0], agents[-2].eic, LIMIT_MWH)
