"""Asking for, deciding and making a change. Whichever way a new IBAN comes, it needs a second person."""

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor, Right
from agents.changes.checks import clean_change
from agents.changes.models import DataChange
from agents.changes.record import Values, label_of, save_change, shown, values_of
from agents.messaging import Topic, mail_message, notify
from agents.models import Agent
from common import alerts, audit, clock, four_eyes
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import Approval, User
from common.roles import StaffRole

PERMISSION = "agents.change_agent"
ASKED = gettext_noop("Change %(number)s of your company’s data was asked for. It waits for the operator.")
MADE = gettext_noop("Change %(number)s of your company’s data is in effect. See it under “Company”.")
BANK_CHANGED = gettext_noop(
    "Change %(number)s of your company’s data is in effect, and it changes your bank account. "
    "If you did not ask for it, tell the operator at once."
)
DECLINED = gettext_noop("Change %(number)s of your company’s data was declined. The reason is under “Company”.")
FOR_STAFF = gettext_noop("%(agent)s asks to change its data.")


def waiting() -> QuerySet[DataChange]:
    return DataChange.objects.filter(status=DataChange.Status.WAITING)


@back_office_transaction()
def ask(actor: Actor, wanted: Values, note: str = "") -> DataChange:
    _require_administrator(actor)
    agent = Agent.objects.get(pk=actor.agent_id)
    if waiting().filter(agent=agent).exists():
        raise Refused("change_waiting", _("A change is waiting already. Take it back to ask for another."), status=409)
    new, present = _real_change(agent, wanted), values_of(agent)
    change = DataChange.objects.create(
        agent=agent,
        fields=list(new),
        old={name: present[name] for name in new},
        new=new,
        asked_by_id=actor.user_id,
        entered_at=clock.now(),
        note=note.strip(),
    )
    audit.record(change.asked_by, "agent.change_asked", agent, change=change.pk, fields=change.fields)
    notify(agent.pk, Topic.ACCOUNT, ASKED, number=change.pk)
    link = reverse("admin:agents_datachange_change", args=[change.pk])
    alerts.alert(StaffRole.ADMISSIONS, _alert_key(change), FOR_STAFF, link, agent=agent)
    return change


@back_office_transaction()
def take_back(actor: Actor) -> None:
    _require_administrator(actor)
    if (change := waiting().filter(agent_id=actor.agent_id).first()) is None:
        raise Refused("already_decided", _("No change is waiting any more."), status=409)
    close(User.objects.filter(pk=actor.user_id or 0).first(), change, DataChange.Status.CANCELLED)


@back_office_transaction()
def accept(user: User | None, change: DataChange) -> bool:
    """True if it is in effect; False if it now waits for a second person."""
    if "iban" in change.fields:
        return _accept.submit(user, change, _bank_summary(change.agent, change.new.get("iban", "")))
    _accept(user, change)
    return True


@back_office_transaction()
def decline(user: User | None, change: DataChange, reason: str) -> None:
    if not reason.strip():
        raise BadFields({"reason": _("Give a reason.")})
    _require_waiting(change)
    close(user, change, DataChange.Status.DECLINED, reason.strip())
    notify(change.agent_id, Topic.ACCOUNT, DECLINED, number=change.pk)


@back_office_transaction()
def edit(user: User | None, agent: Agent, wanted: Values) -> DataChange:
    """The operator's own change, of anything but the IBAN."""
    agent.refresh_from_db()
    new = _real_change(agent, wanted)
    if "iban" in new:
        raise BadFields({"iban": _("The bank account is changed by itself, with a second person’s approval.")})
    return _make(user, agent, new)


@back_office_transaction()
def change_iban(user: User | None, agent: Agent, iban: str) -> bool:
    """True if it is in effect; False if it now waits for a second person."""
    agent.refresh_from_db()
    iban = _real_change(agent, {"iban": iban}).get("iban", agent.iban)
    return _set_iban.submit(user, agent, _bank_summary(agent, iban), old=agent.iban, new=iban)


def proposal_for(change: DataChange) -> Approval | None:
    return _accept.waiting_for(change).first()


def close(user: User | None, change: DataChange, status: str, reason: str = "") -> None:
    """End a waiting change without effect, in the caller's transaction."""
    change.status, change.reason, change.decided_by, change.decided_at = status, reason, user, clock.now()
    change.save()
    _clear_queues(change)
    audit.record(user, f"agent.change_{status}", change.agent, change=change.pk)


@four_eyes.guarded("agent.accept_change", permission=PERMISSION)
def _accept(user: User | None, change: DataChange) -> None:
    _require_waiting(change)
    agent = Agent.objects.get(pk=change.agent_id)
    _refuse_if_overtaken(agent, change.old, change.new)
    _make(user, agent, _real_change(agent, change.new), change)
    _clear_queues(change)


@four_eyes.guarded("agent.change_iban", permission=PERMISSION)
def _set_iban(user: User | None, agent: Agent, old: str, new: str) -> None:
    _refuse_if_overtaken(agent, {"iban": old}, {"iban": new})
    _make(user, agent, _real_change(agent, {"iban": new}))


def _make(user: User | None, agent: Agent, new: Values, asked: DataChange | None = None) -> DataChange:
    former_address = agent.email
    change = save_change(user, agent, new, asked)
    message = notify(agent.pk, Topic.ACCOUNT, BANK_CHANGED if "iban" in new else MADE, number=change.pk)
    # Or an impostor could change the account and, with it, the address that hears of it.
    if former_address != agent.email:
        mail_message(message, agent, former_address)
    return change


def _real_change(agent: Agent, wanted: Values) -> dict[str, str]:
    if agent.relationship_ended and set(wanted) - {"iban"}:
        raise Refused("data_blocked", _("The relationship with this company has ended, so its data is blocked."))
    if not (new := clean_change(agent, wanted)):
        raise Refused("nothing_changed", _("Nothing differs from the present data."))
    return new


def _refuse_if_overtaken(agent: Agent, old: Values, new: Values) -> None:
    present = values_of(agent)
    if moved := [label_of(name) for name in new if present[name] not in (old[name], new[name])]:
        detail = _("Changed since this was asked for: %s. Decline it, so that it can be asked for again.")
        raise Refused("overtaken", detail % ", ".join(moved), status=409)


def _require_waiting(change: DataChange) -> None:
    change.refresh_from_db()
    if change.status != DataChange.Status.WAITING:
        raise Refused("already_decided", _("This change is no longer waiting."), status=409)


def _require_administrator(actor: Actor) -> None:
    if not actor.may(Right.ADMINISTER):
        raise Refused("permission_denied", _("Only the agent’s administrator may do this."), status=403)


def _clear_queues(change: DataChange) -> None:
    alerts.settle(_alert_key(change))
    lapsed = _("The change is no longer waiting.")
    _accept.waiting_for(change).update(status=Approval.Status.DECLINED, decided_at=clock.now(), reason=lapsed)


def _alert_key(change: DataChange) -> str:
    return f"data-change-{change.pk}"


def _bank_summary(agent: Agent, iban: str) -> str:
    accounts = {"agent": agent, "old": shown("iban", agent.iban), "new": shown("iban", iban)}
    return _("Change the bank account of %(agent)s from %(old)s to %(new)s.") % accounts
