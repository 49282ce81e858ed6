"""A withdrawal from the staff's decision to its effective date."""

from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor
from agents.messaging import Topic, notify
from agents.models import Agent, AgentRole
from agents.signals import standing_changed
from agents.users import set_roles
from agents.withdrawal import entering, parties, signals
from agents.withdrawal.models import Withdrawal
from agents.withdrawal.obstacles import obstacles_to
from common import alerts, clock, four_eyes
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import Approval, User

Status = Withdrawal.Status
PERMISSION = "agents.change_withdrawal"
BEGAN = gettext_noop(
    "Your withdrawal from %(segments)s takes effect on %(day)s. Your right to trade there is suspended (rule 2.3)."
)
CALLED_OFF = gettext_noop("Your withdrawal from %(segments)s is called off. The reason is under “Company”.")
LEFT_SEGMENTS = gettext_noop("You have withdrawn from %(segments)s with effect from %(day)s.")
LEFT_MARKET = gettext_noop(
    "You have withdrawn from %(segments)s with effect from %(day)s, and are no longer an agent. "
    "You can still download your invoices."
)
DELAYED = gettext_noop("The withdrawal of %(agent)s from %(segments)s is due, but it has commitments to clear.")


@back_office_transaction()
def begin(user: User | None, withdrawal: Withdrawal, effective_on: date) -> bool:
    """True if it has begun. What the agent did not ask for in the portal bars it from trading, so takes four eyes."""
    entering.check_date(effective_on)
    if withdrawal.from_portal:
        _begin(user, withdrawal, effective_on=effective_on.isoformat())
        return True
    summary = _("Suspend %(agent)s now, and withdraw it from %(segments)s on %(day)s. Ground: %(ground)s.") % {
        "agent": withdrawal.agent,
        "segments": lambda: withdrawal.segment_names,
        "day": effective_on,
        "ground": withdrawal.get_ground_display(),
    }
    return _begin.submit(user, withdrawal, summary, effective_on=effective_on)


@back_office_transaction()
def call_off(user: User | None, withdrawal: Withdrawal, reason: str) -> None:
    if not reason.strip():
        raise BadFields({"reason": _("Give a reason.")})
    _require(withdrawal, Status.WAITING, Status.UNDER_WAY)
    _close(user, withdrawal, Status.CALLED_OFF, reason.strip())
    if withdrawal.from_portal or withdrawal.began_at:
        _tell(withdrawal, CALLED_OFF)
    if withdrawal.began_at:
        parties.tell(user, withdrawal, parties.CALLED_OFF)
        signals.called_off.send(Withdrawal, withdrawal=withdrawal, user=user)


@back_office_transaction()
def take_back(actor: Actor, withdrawal: Withdrawal) -> None:
    entering.require_administrator(actor)
    if withdrawal.agent_id != actor.agent_id or not withdrawal.from_portal:
        raise Refused("permission_denied", _("You can take back only your own request."), status=403)
    _require(withdrawal, Status.WAITING)
    _close(User.objects.get(pk=actor.user_id or 0), withdrawal, Status.CALLED_OFF)


def due() -> QuerySet[Withdrawal]:
    return Withdrawal.objects.filter(status=Status.UNDER_WAY, effective_on__lte=clock.today())


@back_office_transaction()
def complete_if_due(user: User | None, withdrawal_id: int) -> None:
    if (withdrawal := due().filter(pk=withdrawal_id).first()) is None:
        return
    if not obstacles_to(withdrawal):
        _complete(user, withdrawal)
    elif not withdrawal.delayed:
        withdrawal.delayed = True
        withdrawal.save()
        entering.record(user, "delayed", withdrawal)
        entering.alert_staff(withdrawal, "delayed", DELAYED)


def proposal_for(withdrawal: Withdrawal) -> Approval | None:
    return _begin.waiting_for(withdrawal).first()


@four_eyes.guarded("withdrawal.begin", permission=PERMISSION)
def _begin(user: User | None, withdrawal: Withdrawal, effective_on: str) -> None:
    _require(withdrawal, Status.WAITING)
    if found := obstacles_to(withdrawal):
        raise Refused("commitments_open", "\n".join([_("The agent must first clear these (rule 2.3):"), *found]))
    # An approval can come after the day that was proposed, and nobody leaves in the past.
    withdrawal.effective_on = max(date.fromisoformat(effective_on), clock.today())
    withdrawal.status, withdrawal.began_at = Status.UNDER_WAY, clock.now()
    withdrawal.save()
    _clear_queues(withdrawal)
    entering.record(user, "began", withdrawal)
    _tell(withdrawal, BEGAN)
    parties.tell(user, withdrawal, parties.BEGAN)
    signals.began.send(Withdrawal, withdrawal=withdrawal, user=user)
    standing_changed.send(Withdrawal, agent_ids=[withdrawal.agent_id], user_id=user and user.pk)
    complete_if_due(user, withdrawal.pk)


def _complete(user: User | None, withdrawal: Withdrawal) -> None:
    agent = withdrawal.agent
    if withdrawal.delayed:
        withdrawal.effective_on = clock.today()
    entering.places_held(agent.pk).filter(segment__in=withdrawal.segments).update(withdrawn_on=withdrawal.effective_on)
    _close(user, withdrawal, Status.DONE)
    remaining = entering.segments_held(agent.pk)
    _narrow_others(user, agent, remaining)
    if not remaining:
        agent.segments.filter(admitted_on=None).delete()
        _let_administrators_get_invoices(user, agent)
        agent.status = Agent.Status.WITHDRAWN
        agent.save(update_fields=["status"])
    _tell(withdrawal, LEFT_SEGMENTS if remaining else LEFT_MARKET)
    parties.tell(user, withdrawal, parties.LEFT)
    signals.took_effect.send(Withdrawal, withdrawal=withdrawal, user=user)


def _let_administrators_get_invoices(user: User | None, agent: Agent) -> None:
    """They can no longer give anyone that role, and the company must still get its invoices (rule 6.2.5)."""
    for place in agent.memberships.all():
        if AgentRole.ADMINISTRATOR in place.roles and AgentRole.INVOICES not in place.roles:
            set_roles(user, place, [*place.roles, AgentRole.INVOICES])


def _narrow_others(user: User | None, agent: Agent, remaining: set[str]) -> None:
    """A withdrawal on another ground must not bar the agent from a segment that it later joins again."""
    for other in entering.open_withdrawals().filter(agent=agent):
        if left := sorted(remaining.intersection(other.segments)):
            other.segments = left
            other.save()
        else:
            _close(user, other, Status.CALLED_OFF, _("Another withdrawal took effect first."))


def _close(user: User | None, withdrawal: Withdrawal, status: str, reason: str = "") -> None:
    withdrawal.status, withdrawal.reason, withdrawal.closed_at = status, reason, clock.now()
    withdrawal.save()
    _clear_queues(withdrawal)
    entering.record(user, status, withdrawal)


def _clear_queues(withdrawal: Withdrawal) -> None:
    for cause in "waiting", "delayed":
        alerts.settle(entering.alert_key(withdrawal, cause))
    lapsed = _("The withdrawal is no longer waiting.")
    _begin.waiting_for(withdrawal).update(status=Approval.Status.DECLINED, decided_at=clock.now(), reason=lapsed)


def _require(withdrawal: Withdrawal, *statuses: str) -> None:
    withdrawal.refresh_from_db()
    if withdrawal.status not in statuses:
        detail = _("This withdrawal has moved on. Its status is: %s.") % withdrawal.get_status_display()
        raise Refused("already_decided", detail, status=409)


def _tell(withdrawal: Withdrawal, template: str) -> None:
    facts = {"segments": lambda: withdrawal.segment_names, "day": withdrawal.effective_on}
    notify(withdrawal.agent_id, Topic.STANDING, template, None, **facts)
