"""The registration fee, as far as admission needs it (rule 6.2.2)."""

from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from agents.applications import checklist
from agents.applications.models import Application, RegistrationPayment
from agents.applications.signals import fee_asked
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User

# Further back than this, a date is taken for a slip of the keyboard.
OLDEST_PAYMENT = timedelta(days=366)


@dataclass(frozen=True)
class Quote:
    total: Decimal
    iban: str


def quote(application: Application, day: date) -> Quote | None:
    answers: list[tuple[Any, Any]] = fee_asked.send(
        Application, agent=application.agent, segments=application.segments, day=day
    )
    return next((answer for _receiver, answer in answers if answer), None)


@back_office_transaction()
def record_payment(
    user: User | None, application: Application, amount: Decimal, paid_on: date, bank_reference: str = ""
) -> RegistrationPayment:
    """Needs nothing of invoicing: without a fee or a signing certificate the payment stands, and its invoice waits."""
    checklist.require_open(application)
    agent = application.agent
    if not checklist.owes_fee(agent):
        raise Refused("fee_not_due", _("%s owes no registration fee: it is paid only once (rule 6.2.2).") % agent)
    if not clock.today() - OLDEST_PAYMENT <= paid_on <= clock.today():
        raise BadFields({"paid_on": _("Give the day on which the money arrived: today, or in the past year.")})
    if amount < 0 or amount != round(amount, 2):
        raise BadFields({"amount": _("Give an amount in euros and cents that is not negative.")})
    if (due := quote(application, paid_on)) and amount < due.total:
        raise BadFields({"amount": _("The fee is %s € with VAT. Record it when all of it has arrived.") % due.total})
    payment = RegistrationPayment.objects.create(
        agent=agent, segments=application.segments, amount=amount, paid_on=paid_on, bank_reference=bank_reference
    )
    audit.record(user, "application.fee_paid", agent, application=application.pk, amount=amount, paid_on=paid_on)
    return payment
