"""An agent's rejection of new fees, between their notice and their first day (rules 2.3 and 6.2.1)."""

from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor
from agents.messaging import Topic, notify
from agents.models import Agent
from agents.withdrawal import entering
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from invoicing.models import Fee
from invoicing.schedules.models import FeeRejection

REJECTED = gettext_noop(
    "You have rejected the fees that apply from %(day)s. The operator will decide whether to end your contract. "
    "While you remain an agent, they apply to you."
)


def coming_fees(agent_id: int) -> QuerySet[Fee]:
    return Fee.objects.filter(segment__in=entering.segments_held(agent_id), valid_from__gt=clock.today())


@back_office_transaction()
def reject(actor: Actor, valid_from: date) -> FeeRejection:
    """Puts a withdrawal before the staff, who may go ahead with it or not. Repeating a call changes nothing."""
    entering.require_administrator(actor)
    if not coming_fees(actor.agent_id).filter(valid_from=valid_from).exists():
        detail = _("None of your fees is waiting to start on %s. Fees can be rejected only before they apply.")
        raise Refused("nothing_to_reject", detail % valid_from)
    if earlier := FeeRejection.objects.filter(agent_id=actor.agent_id, valid_from=valid_from).first():
        return earlier
    user, agent = User.objects.get(pk=actor.user_id or 0), Agent.objects.get(pk=actor.agent_id)
    withdrawal = entering.fee_review_rejected(user, agent, min(valid_from, clock.today() + entering.LONGEST_NOTICE))
    rejection = FeeRejection.objects.create(
        agent=agent, valid_from=valid_from, rejected_at=clock.now(), withdrawal=withdrawal
    )
    audit.record(user, "fees.rejected", agent, valid_from=valid_from)
    notify(agent.pk, Topic.INVOICES, REJECTED, day=valid_from)
    return rejection
