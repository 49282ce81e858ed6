"""Records what agents lodge and get back."""

from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from agents.models import Agent
from clearing.guarantees.models import Guarantee, GuaranteeMovement
from clearing.guarantees.shortfalls import lift_if_covered
from clearing.guarantees.usage import locked_usage_of
from common import audit, clock
from common.errors import BadFields, Refused
from common.language.wording import shown
from common.locking import back_office_transaction
from common.models import User
from common.money import CENT, round_half_up_to_cent

Kind = GuaranteeMovement.Kind
LARGEST = Decimal(10**12)
NOTICES = {
    Kind.DEPOSIT: gettext_noop("Your guarantee %(reference)s, of %(amount)s €, has been recorded."),
    Kind.RELEASE: gettext_noop("%(amount)s € of your guarantee %(reference)s have been released."),
    Kind.EXPIRY: gettext_noop("Your guarantee %(reference)s, of %(amount)s €, has expired."),
}


@back_office_transaction()
def deposit(
    user: User | None,
    agent: Agent,
    amount: Decimal,
    reference: str,
    kind: str = Guarantee.Kind.CASH,
    last_day: date | None = None,
) -> Guarantee:
    _check_amount(amount)
    if not (reference := reference.strip()):
        raise BadFields({"reference": _("Give the reference of the transfer or the instrument.")})
    if Guarantee.objects.filter(agent=agent, reference=reference).exists():
        raise BadFields({"reference": _("This agent already has a guarantee with this reference.")})
    if last_day and last_day < clock.today():
        raise BadFields({"last_day": _("This day has passed.")})
    guarantee = Guarantee.objects.create(agent=agent, kind=kind, reference=reference, balance=0, last_day=last_day)
    _move(user, guarantee, Kind.DEPOSIT, amount)
    lift_if_covered(user, agent)
    return guarantee


@back_office_transaction()
def release(user: User | None, guarantee: Guarantee, amount: Decimal) -> None:
    """Give back all or part of a guarantee, as far as no order or debt needs it."""
    _check_amount(amount)
    guarantee.refresh_from_db()
    if amount > guarantee.balance:
        raise BadFields({"amount": _("Only %s € are left of this guarantee.") % shown(guarantee.balance)})
    free = max(locked_usage_of(guarantee.agent_id).free, Decimal("0.00"))
    if amount > free:
        detail = _("Only %s € are free. The rest covers the agent's orders and debts.") % shown(free)
        raise Refused("guarantee_in_use", detail, status=409)
    _move(user, guarantee, Kind.RELEASE, -amount)


@back_office_transaction()
def expire(user: User | None, guarantee: Guarantee) -> None:
    """End a guarantee even if it is in use: its time is up, its issuer revoked it, or it was recorded by mistake."""
    guarantee.refresh_from_db()
    if not guarantee.balance:
        raise Refused("guarantee_ended", _("Nothing is left of this guarantee."), status=409)
    _move(user, guarantee, Kind.EXPIRY, -guarantee.balance)


def expire_due() -> None:
    due = Guarantee.objects.filter(balance__gt=0, last_day__lt=clock.today())
    if due.exists():
        with back_office_transaction():
            for guarantee in due:
                expire(None, guarantee)


def _check_amount(amount: Decimal) -> None:
    if not (amount.is_finite() and 0 < amount < LARGEST) or amount % CENT:
        raise BadFields({"amount": _("Give a positive amount, in euros and cents.")})


def _move(user: User | None, guarantee: Guarantee, kind: Kind, amount: Decimal) -> None:
    guarantee.balance += amount
    guarantee.save(update_fields=["balance"])
    guarantee.movements.create(kind=kind, amount=amount, at=clock.now(), by=user)
    audit.record(user, f"guarantee.{kind}", guarantee, agent=guarantee.agent.eic, amount=amount)
    facts = {"reference": guarantee.reference, "amount": round_half_up_to_cent(abs(amount))}
    notify(guarantee.agent_id, Topic.ACCOUNT, NOTICES[kind], user, **facts)
