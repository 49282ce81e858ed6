"""The CCP in the market as an agent, to resolve a member's default (annex 5.5)."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.admission import held_segments
from agents.messaging import Topic, notify
from agents.models import Agent
from clearing.ccp import segments
from clearing.ccp.models import CcpIntervention
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from products.venues import all_segments

BEGAN = gettext_noop(
    "At its request, the CCP is intervening in %(segment)s. It may trade in auctions and on the continuous market."
)
ENDED = gettext_noop("The CCP's intervention in %(segment)s has ended.")


@back_office_transaction()
def begin(user: User | None, segment: str, agent: Agent, request: str, announced: bool) -> CcpIntervention:
    segments.require_ccp(segment)
    if segment not in held_segments(agent):
        raise Refused("not_admitted", _("Admit the CCP to this segment as an agent first (annex 5.5)."))
    if CcpIntervention.objects.filter(segment=segment, ended_at=None).exists():
        raise Refused("intervening", _("The CCP is already intervening in this segment."))
    intervention = CcpIntervention.objects.create(
        segment=segment, agent=agent, request=request, announced=announced, began_at=clock.now()
    )
    audit.record(user, "ccp.intervention_began", intervention, announced=announced)
    _announce(user, intervention, BEGAN)
    return intervention


@back_office_transaction()
def end(user: User | None, intervention: CcpIntervention) -> None:
    if not CcpIntervention.objects.filter(pk=intervention.pk, ended_at=None).update(ended_at=clock.now()):
        raise Refused("not_intervening", _("This intervention has ended already."))
    audit.record(user, "ccp.intervention_ended", intervention)
    _announce(user, intervention, ENDED)


def _announce(user: User | None, intervention: CcpIntervention, template: str) -> None:
    if intervention.announced:
        notify(None, Topic.MARKET, template, user, segment=all_segments()[intervention.segment])
