"""Putting a withdrawal in the staff's queue. The agent goes on trading, so that it can close its positions."""

from collections.abc import Iterable
from datetime import date, timedelta

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor, Right
from agents.messaging import Topic, notify
from agents.models import Agent, SegmentAdmission
from agents.withdrawal.models import Withdrawal
from common import alerts, audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.roles import StaffRole

Ground, Status = Withdrawal.Ground, Withdrawal.Status
# Further ahead than this, a date is taken for a slip of the keyboard.
LONGEST_NOTICE = timedelta(days=366)
ASKED = gettext_noop("Your request to withdraw from %(segments)s on %(day)s waits for the operator.")
FOR_STAFF = gettext_noop("A withdrawal of %(agent)s from %(segments)s waits for a decision.")


def open_withdrawals() -> QuerySet[Withdrawal]:
    return Withdrawal.objects.filter(status__in=[Status.WAITING, Status.UNDER_WAY])


def places_held(agent_id: int) -> QuerySet[SegmentAdmission]:
    return SegmentAdmission.objects.filter(agent_id=agent_id, admitted_on__isnull=False, withdrawn_on=None)


def segments_held(agent_id: int) -> set[str]:
    return set(places_held(agent_id).values_list("segment", flat=True))


@back_office_transaction()
def ask(actor: Actor, segments: Iterable[str], effective_on: date, note: str = "") -> Withdrawal:
    require_administrator(actor)
    user, agent = User.objects.get(pk=actor.user_id or 0), Agent.objects.get(pk=actor.agent_id)
    withdrawal = enter(user, agent, segments, Ground.REQUEST, effective_on, note, from_portal=True)
    notify(agent.pk, Topic.ACCOUNT, ASKED, segments=lambda: withdrawal.segment_names, day=effective_on)
    return withdrawal


@back_office_transaction()
def fee_review_rejected(user: User | None, agent: Agent, new_fees_from: date) -> Withdrawal:
    """The operator may then end the contract, and need not: staff decide. A second call returns the same withdrawal."""
    earlier = open_withdrawals().filter(agent=agent, ground=Ground.FEE_REVIEW).first()
    return earlier or enter(user, agent, segments_held(agent.pk), Ground.FEE_REVIEW, max(new_fees_from, clock.today()))


@back_office_transaction()
def enter(
    user: User | None,
    agent: Agent,
    segments: Iterable[str],
    ground: str,
    effective_on: date,
    note: str = "",
    *,
    from_portal: bool = False,
) -> Withdrawal:
    leaving = _clean_segments(agent, set(segments), Ground(ground))
    check_date(effective_on)
    withdrawal = Withdrawal.objects.create(
        agent=agent,
        segments=leaving,
        ground=ground,
        effective_on=effective_on,
        note=note.strip(),
        from_portal=from_portal,
        entered_by=user,
        entered_at=clock.now(),
    )
    record(user, "entered", withdrawal)
    alert_staff(withdrawal, "waiting", FOR_STAFF)
    return withdrawal


def check_date(effective_on: date) -> None:
    if not clock.today() <= effective_on <= clock.today() + LONGEST_NOTICE:
        raise BadFields({"effective_on": _("A withdrawal takes effect today or within the next year.")})


def require_administrator(actor: Actor) -> None:
    if not actor.may(Right.ADMINISTER) or actor.intermediary_id:
        raise Refused("permission_denied", _("Only the agent’s own administrator may do this."), status=403)


def record(user: User | None, step: str, withdrawal: Withdrawal) -> None:
    facts = {"segments": withdrawal.segments, "ground": withdrawal.ground, "effective_on": withdrawal.effective_on}
    audit.record(user, f"withdrawal.{step}", withdrawal.agent, withdrawal=withdrawal.pk, **facts)


def alert_key(withdrawal: Withdrawal, cause: str) -> str:
    return f"withdrawal-{withdrawal.pk}-{cause}"


def alert_staff(withdrawal: Withdrawal, cause: str, template: str) -> None:
    link = reverse("admin:agents_withdrawal_change", args=[withdrawal.pk])
    facts = {"agent": withdrawal.agent, "segments": lambda: withdrawal.segment_names}
    alerts.alert(StaffRole.ADMISSIONS, alert_key(withdrawal, cause), template, link, **facts)


def _clean_segments(agent: Agent, leaving: set[str], ground: Withdrawal.Ground) -> list[str]:
    held = segments_held(agent.pk)
    begun = {segment for each in open_withdrawals().filter(agent=agent, ground=ground) for segment in each.segments}
    if not held:
        problem = _("The company is in no segment.")
    elif not leaving:
        problem = _("Choose at least one segment.")
    elif leaving - held:
        problem = _("The agent is not admitted to: %s.") % ", ".join(sorted(leaving - held))
    elif leaving & begun:
        problem = _("A withdrawal is already open for: %s.") % ", ".join(sorted(leaving & begun))
    elif ground == Ground.FEE_REVIEW and leaving != held:
        problem = _("A rejected fee review ends the whole contract, so choose every segment (rule 2.3).")
    else:
        return sorted(leaving)
    raise BadFields({"segments": problem})
