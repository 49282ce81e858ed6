"""Imposing and lifting. Other parts of the system call `disqualify` and `lift`; staff go through `propose`."""

from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from agents.disqualification import notices
from agents.disqualification.models import Disqualification
from agents.disqualification.terms import draft
from agents.models import Agent
from agents.signals import RestingOrder, resting_orders_of, standing_changed
from common import audit, clock, four_eyes
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User

PERMISSION = "agents.disqualify_agent"
TERMS = ("cause", "segments", "places", "sales_only", "first_day", "last_day")
ORDERS_IN_A_SUMMARY = 20


def unlifted() -> QuerySet[Disqualification]:
    return Disqualification.objects.filter(lifted_at=None).order_by("pk")


@back_office_transaction()
def disqualify(
    user: User | None, agent: Agent, cause: str, reason: str, *, key: str = "", **terms: Any
) -> Disqualification:
    """Bar the agent, withdraw the orders affected and tell the parties. `terms` are those of `terms.draft`.

    While one with the same `key` stands, that one is returned and nothing changes, so a job may call on every run.
    """
    standing = unlifted().filter(agent=agent)
    if key and (earlier := standing.filter(key=key).first()):
        return earlier
    imposed = draft(agent, cause, reason, **terms)
    if not key and any(_terms_of(each) == _terms_of(imposed) and each.reason == imposed.reason for each in standing):
        raise Refused("already_disqualified", _("This disqualification is already recorded."), status=409)
    imposed.key, imposed.imposed_at, imposed.imposed_by = key, clock.now(), user
    imposed.enforced = imposed.first_day <= clock.today()
    imposed.save()
    audit.record(user, "disqualification.imposed", agent, disqualification=imposed.pk, **_terms_of(imposed))
    notices.tell_imposed(user, imposed)
    standing_changed.send(Disqualification, agent_ids=[agent.pk], user_id=user.pk if user else None)
    return imposed


@back_office_transaction()
def lift(user: User | None, disqualification: Disqualification, reason: str) -> None:
    """Lift this one alone. Withdrawn orders do not come back."""
    if not reason.strip():
        raise BadFields({"reason": _("Give a reason.")})
    row = unlifted().filter(pk=disqualification.pk)
    if not row.update(lifted_at=clock.now(), lifted_by=user, lift_reason=reason.strip()):
        raise Refused("already_lifted", _("This disqualification has been lifted already."), status=409)
    disqualification.refresh_from_db()
    audit.record(user, "disqualification.lifted", disqualification.agent, disqualification=disqualification.pk)
    others = unlifted().filter(agent=disqualification.agent).exclude(last_day__lt=clock.today())
    notices.tell_lifted(user, disqualification, others_remain=others.exists())


@back_office_transaction()
def lift_by_key(user: User | None, agent: Agent, key: str, reason: str) -> None:
    """Lift the one that was imposed with this key, if it stands."""
    if key and (standing := unlifted().filter(agent=agent, key=key).first()):
        lift(user, standing, reason)


def orders_affected(drafted: Disqualification) -> list[RestingOrder]:
    """The agent's open orders that would be withdrawn now."""
    resting, today = resting_orders_of(drafted.agent_id), clock.today()
    return [order for order in resting if drafted.bars(order.listing, order.side, today)]


def propose(user: User, agent: Agent, cause: str, reason: str, **terms: Any) -> bool:
    """A disqualification by hand. True if it has taken effect, False if it waits for a second person."""
    drafted = draft(agent, cause, reason, **terms)
    orders = orders_affected(drafted)
    named = [f"{each.ref} ({each.listing})" for each in orders[:ORDERS_IN_A_SUMMARY]]
    summary = _("%(agent)s: %(terms)s Grounds: %(reason)s. Orders to be withdrawn, when proposed: %(orders)s") % {
        "agent": agent,
        "terms": drafted.explanation,
        "reason": drafted.reason.rstrip("."),
        "orders": " · ".join([str(len(orders)), *named]),
    }
    return _by_hand.submit(user, agent, summary, cause=cause, reason=reason, **terms)


@four_eyes.guarded("agent.disqualify", permission=PERMISSION)
def _by_hand(user: User | None, agent: Agent, **terms: Any) -> None:
    days: dict[str, Any] = {
        name: date.fromisoformat(terms[name]) for name in ("first_day", "last_day") if terms.get(name)
    }
    disqualify(user, agent, **terms | days)


def follow_the_calendar() -> None:
    """Clear the books for those whose first day has come, and lift those whose last day has passed."""
    today = clock.today()
    begun = unlifted().filter(enforced=False, first_day__lte=today)
    ended = unlifted().filter(last_day__lt=today)
    if not (begun | ended).exists():
        return
    with back_office_transaction():
        for each in ended:
            lift(None, each, _("Its last day has passed."))
        if agent_ids := set(begun.values_list("agent", flat=True)):
            begun.update(enforced=True)
            standing_changed.send(Disqualification, agent_ids=agent_ids, user_id=None)


def _terms_of(disqualification: Disqualification) -> dict[str, Any]:
    return {name: getattr(disqualification, name) for name in TERMS}
