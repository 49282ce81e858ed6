"""Supervision requires a position to be reduced or unwound (section 12)."""

from datetime import datetime

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor
from agents.messaging import Topic, notify
from agents.models import Agent
from clearing.position_reports.holders import user_of
from clearing.position_reports.models import ReductionAnswer, ReductionRequest
from clearing.position_reports.positions import net_of, standing_trades
from clearing.position_reports.segments import instrument_named, require_may_report
from common import alerts, audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.roles import StaffRole
from products.contracts import stored
from products.models import Contract

Status = ReductionRequest.Status
ASKED = gettext_noop(
    "You must reduce your net position in %(product)s from %(position)s to %(target)s or less, long or short, "
    "by %(deadline)s (section 12). You can answer under Position limits. Reason: %(reason)s"
)
CLOSED = {
    Status.MET: gettext_noop("You have met the request to reduce your position in %(product)s. It is closed."),
    Status.LAPSED: gettext_noop("The request to reduce your position in %(product)s has lapsed: delivery has ended."),
    Status.WITHDRAWN: gettext_noop("The request to reduce your position in %(product)s is withdrawn: %(reason)s"),
}
ANSWERED = gettext_noop("%(agent)s has answered the request to reduce its position in %(product)s.")
OVERDUE = gettext_noop("%(agent)s has not reduced its position in %(product)s to %(target)s by the deadline.")


def open_requests() -> QuerySet[ReductionRequest]:
    return ReductionRequest.objects.filter(status=Status.OPEN)


def net_position(agent_id: int, contract: Contract) -> int:
    return net_of(standing_trades(contract.segment, clock.today()).filter(contract=contract))[agent_id, contract.pk]


@back_office_transaction()
def request_reduction(
    user: User | None, agent: Agent, product: str, target: int, deadline: datetime, reason: str
) -> ReductionRequest:
    contract, now = stored(instrument_named(product)), clock.now()
    position = net_position(agent.pk, contract)
    if not 0 <= target < abs(position):
        raise BadFields({"target": _("The net position is %s, so this would not reduce it.") % position})
    if deadline <= now:
        raise BadFields({"deadline": _("This has passed.")})
    if not (reason := reason.strip()):
        raise BadFields({"reason": _("Give the reason, which the participant will see.")})
    if open_requests().filter(agent=agent, contract=contract).exists():
        raise Refused("already_requested", _("A request for this position is open. Withdraw it first."), status=409)
    terms = {"position": position, "target": target, "reason": reason}
    request = ReductionRequest.objects.create(
        agent=agent, contract=contract, deadline=deadline, made_at=now, made_by=user, **terms
    )
    audit.record(user, "positions.reduction_requested", request, position=position, target=target, deadline=deadline)
    by = f"{deadline.astimezone(clock.MARKET_ZONE):%Y-%m-%d %H:%M}"
    notify(agent.pk, Topic.STANDING, ASKED, user, product=contract, deadline=by, **terms)
    return request


@back_office_transaction()
def answer(actor: Actor, request: ReductionRequest, text: str) -> ReductionAnswer:
    require_may_report(actor)
    if request.agent_id != actor.agent_id:
        raise Refused("not_found", _("There is no such request."), status=404)
    _require_open(request)
    if not text.strip():
        raise BadFields({"text": _("Write your answer.")})
    user = user_of(actor)
    given = request.answers.create(at=clock.now(), by=user, text=text.strip())
    audit.record(user, "positions.reduction_answered", request)
    _alert(request, f"reduction_answered:{given.pk}", ANSWERED)
    return given


@back_office_transaction()
def withdraw(user: User | None, request: ReductionRequest, reason: str) -> None:
    _require_open(request)
    if not reason.strip():
        raise BadFields({"reason": _("Give the reason, which the participant will see.")})
    _close(user, request, Status.WITHDRAWN, reason.strip())


def follow_requests() -> None:
    for request_id in list(open_requests().values_list("pk", flat=True)):
        with back_office_transaction():
            if (request := open_requests().filter(pk=request_id).first()) is None:
                continue
            if request.contract.last_delivery < clock.today():
                _close(None, request, Status.LAPSED)
            elif abs(net_position(request.agent_id, request.contract)) <= request.target:
                _close(None, request, Status.MET)
            elif request.overdue:
                _alert(request, request.alert_key, OVERDUE)


def _require_open(request: ReductionRequest) -> None:
    request.refresh_from_db()
    if request.status != Status.OPEN:
        raise Refused("request_closed", _("The request is closed."), status=409)


def _close(user: User | None, request: ReductionRequest, status: Status, reason: str = "") -> None:
    request.status, request.closed_at = status, clock.now()
    request.save(update_fields=["status", "closed_at"])
    alerts.settle(request.alert_key)
    audit.record(user, f"positions.reduction_{status}", request, reason=reason)
    notify(request.agent_id, Topic.STANDING, CLOSED[status], user, product=request.contract, reason=reason)


def _alert(request: ReductionRequest, key: str, template: str) -> None:
    link = reverse("admin:clearing_reductionrequest_change", args=[request.pk])
    facts = {"agent": request.agent, "product": request.contract, "target": request.target}
    alerts.alert(StaffRole.SUPERVISION, key, template, link, **facts)
