"""Two reminders for each overdue invoice, by mail and in the portal."""

from datetime import timedelta
from typing import Any

from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from common import audit, clock
from common.locking import back_office_transaction
from invoicing.arrears.lateness import overdue
from invoicing.arrears.models import Reminder

INTERVAL = timedelta(days=7)
STEPS = (
    gettext_noop(
        "Invoice %(invoice)s was due on %(due)s, and we have not received %(amount)s €. Please pay it into %(iban)s, "
        "quoting its number. If you have paid already, ignore this reminder."
    ),
    gettext_noop(
        "Second reminder: %(amount)s € of invoice %(invoice)s, due on %(due)s, is still unpaid. Please pay it into "
        "%(iban)s. Two unpaid invoices of fees entail disqualification from trading (rule 6.2.7)."
    ),
)


def send_due() -> None:
    for invoice in overdue().exclude(reminders__step=len(STEPS)):
        if _next_step(invoice):
            _remind(invoice.pk)


def _next_step(invoice: Any) -> int | None:
    """The interval runs from the last reminder, so none is skipped or bunched after a pause."""
    if (last := invoice.reminders.last()) is None:
        return 1
    return last.step + 1 if last.step < len(STEPS) and last.sent_on + INTERVAL <= clock.today() else None


@back_office_transaction()
def _remind(invoice_id: int) -> None:
    if (invoice := overdue().filter(pk=invoice_id).first()) and (step := _next_step(invoice)):
        Reminder.objects.create(invoice=invoice, step=step, sent_on=clock.today())
        facts = {"invoice": invoice, "due": invoice.due_date, "amount": invoice.overdue, "iban": invoice.iban}
        notify(invoice.agent_id, Topic.INVOICES, STEPS[step - 1], **facts)
        audit.record(None, "invoice.reminded", invoice, step=step)
