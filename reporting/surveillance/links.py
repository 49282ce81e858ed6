"""Which agents are tied to each other on a day, and the supervisors' record of links."""

from collections import defaultdict
from datetime import date

from django.db.models import Exists, OuterRef, Q
from django.utils.translation import gettext as _

from agents.models import Agent, Intermediary, Power
from common import clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from reporting.surveillance import trail
from reporting.surveillance.facts import Tie
from reporting.surveillance.models import AgentLink, Examination
from trading.models import Trade


def ties_on(day: date) -> dict[int, set[Tie]]:
    ties = defaultdict(set)
    covers_day = Q(valid_from__lte=day) & (Q(valid_until=None) | Q(valid_until__gte=day))
    for link in AgentLink.objects.filter(covers_day):
        for agent_id in link.first_id, link.second_id:
            ties[agent_id].add(Tie("recorded", link.pk, link.ground))
    for agent_id, vat_id in Agent.objects.values_list("pk", "vat_id"):
        if number := "".join(filter(str.isalnum, vat_id)).upper():
            ties[agent_id].add(Tie("vat", number, number))
    # A broker's business is to bring strangers together, so it ties nobody.
    powers = Power.objects.filter(covers_day).exclude(intermediary__kind=Intermediary.Kind.BROKER)
    for power in powers.exclude(revoked_at__lt=clock.at(day)).select_related("intermediary"):
        representative = power.intermediary
        for agent_id in filter(None, [power.agent_id, representative.agent_id]):
            ties[agent_id].add(Tie("representative", representative.pk, representative.name))
    return dict(ties)


@back_office_transaction()
def save_link(user: User | None, link: AgentLink) -> None:
    """Sessions in which the two traded with each other while linked are examined again."""
    if link.first_id == link.second_id:
        raise Refused("same_agent", _("Choose two different agents."))
    if link.valid_until and link.valid_until < link.valid_from:
        raise Refused("ends_before_it_begins", _("The last day cannot be before the first."))
    action = "link.changed" if link.pk else "link.recorded"
    link.save()
    trail.record(user, action, link, ground=link.ground, valid_from=link.valid_from, valid_until=link.valid_until)
    pair = [link.first_id, link.second_id]
    between = Trade.objects.filter(
        buyer__in=pair, seller__in=pair, day=OuterRef("session__day"), contract=OuterRef("session__contract")
    )
    while_linked = Examination.objects.filter(session__day__range=(link.valid_from, link.valid_until or date.max))
    while_linked.filter(Exists(between)).delete()
