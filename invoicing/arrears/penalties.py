"""The penalty of rule 6.2.7: once for each late invoice."""

from decimal import Decimal

from django.urls import reverse
from django.utils import translation
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common import alerts, audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.roles import StaffRole
from invoicing import issuing, tax
from invoicing.arrears.lateness import awaiting_penalty, is_proven
from invoicing.arrears.models import ArrearsPolicy, Penalty
from invoicing.drafts import Draft, DraftLine
from invoicing.models import Invoice, InvoiceLine
from invoicing.parties import Party

AMOUNT = Decimal("50.00")
SOURCE = "late:"
HELD = gettext_noop("The penalty for invoice %(invoice)s cannot be issued: %(cause)s")


def charge(user: User | None, late: Invoice) -> Invoice:
    if issued := issuing.issue(user, _draft(late), awaiting_penalty().filter(pk=late.pk).exists):
        alerts.settle(_alert_key(late))
        return issued
    raise _not_due(late)


@back_office_transaction()
def waive(user: User | None, late: Invoice, reason: str) -> None:
    if not reason.strip():
        raise BadFields({"reason": _("Give a reason.")})
    if not awaiting_penalty().filter(pk=late.pk).exists():
        raise _not_due(late)
    Penalty.objects.create(late_invoice=late, waived_because=reason.strip(), decided_on=clock.today())
    audit.record(user, "penalty.waived", late)
    alerts.settle(_alert_key(late))


def note_issued(invoice: Invoice, draft: Draft) -> None:
    """In the transaction that issues the penalty, where the unique link makes a second one impossible."""
    for line in draft.lines:
        if line.source.startswith(SOURCE):
            late_id = int(line.source.removeprefix(SOURCE))
            Penalty.objects.create(late_invoice_id=late_id, invoice=invoice, decided_on=invoice.issue_date)


def charge_due() -> None:
    if not ArrearsPolicy.current().automatic_penalty:
        return
    for late in filter(is_proven, awaiting_penalty()):
        try:
            charge(None, late)
        except Refused as refusal:
            if refusal.code != "no_penalty_due":
                link = reverse("admin:invoicing_arrears")
                alerts.alert(StaffRole.FINANCE, _alert_key(late), HELD, link, invoice=late, cause=refusal.detail)


def _draft(late: Invoice) -> Draft:
    agent, today, kind = late.agent, clock.today(), InvoiceLine.Kind.PENALTY
    buyer = Party.of(agent)
    regime, rate = tax.treatment_of(agent.pk, buyer, kind, today)
    with translation.override(late.language):
        text = _("Penalty for late payment of invoice %(invoice)s, due on %(due)s (rule 6.2.7)")
        text %= {"invoice": late, "due": date_format(late.due_date, "LONG_DATE_FORMAT")}
    line = DraftLine(kind, text, Decimal(1), InvoiceLine.Unit.EACH, AMOUNT, regime, rate, source=f"{SOURCE}{late.pk}")
    return Draft(Invoice.Kind.PENALTY, agent, buyer, late.language, today, today, [line])


def _not_due(late: Invoice) -> Refused:
    return Refused("no_penalty_due", _("%s is not late, or its penalty is decided already.") % late, status=409)


def _alert_key(late: Invoice) -> str:
    return f"penalty.held.{late.pk}"
