"""Pricing the fee, and issuing the invoices that payments wait for."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.applications.models import RegistrationPayment
from agents.models import Agent
from common import alerts
from common.errors import Refused
from common.roles import StaffRole
from invoicing import issuing, tax
from invoicing.drafts import Draft, DraftLine
from invoicing.models import Fee, Invoice, InvoiceLine
from invoicing.parties import Party
from invoicing.schedule import Schedule

WAITING = gettext_noop("%(agent)s has paid its registration fee, but the invoice cannot be issued yet: %(cause)s")
OVERPAID = gettext_noop("%(agent)s paid %(paid)s € for a registration fee of %(due)s €. Return the difference.")


def draft_for(agent: Agent, segments: Iterable[str], day: date) -> Draft | None:
    """One fee however many segments: the highest in force on the day. None if none is set."""
    schedule = Schedule.up_to(day)
    fees = [fee for segment in segments if (fee := schedule.row(Fee.Kind.REGISTRATION, segment, "", day))]
    if not fees:
        return None
    fee = max(fees, key=lambda each: each.amount)
    buyer, language = Party.of(agent), agent.spoken_language
    regime, vat_rate = tax.treatment_of(agent.pk, buyer, fee.kind, day)
    with translation.override(language):
        line = DraftLine(fee.kind, fee.title, Decimal(1), InvoiceLine.Unit.EACH, fee.amount, regime, vat_rate, fee.pk)
    return Draft(Invoice.Kind.REGISTRATION, agent, buyer, language, day, day, [line])


def uninvoiced() -> QuerySet[RegistrationPayment]:
    invoiced = Invoice.objects.filter(kind=Invoice.Kind.REGISTRATION).values("agent")
    return RegistrationPayment.objects.filter(amount__gt=0).exclude(agent__in=invoiced)


def invoice_payments() -> None:
    for payment in uninvoiced().select_related("agent").order_by("pk"):
        key = f"registration_fee.waiting.{payment.pk}"
        try:
            _invoice(payment)
        except Refused as refusal:
            link = reverse("admin:invoicing_fee_changelist")
            alerts.alert(StaffRole.FINANCE, key, WAITING, link, agent=payment.agent, cause=refusal.detail)
        else:
            alerts.settle(key)


def _invoice(payment: RegistrationPayment) -> None:
    draft = draft_for(payment.agent, payment.segments, payment.paid_on)
    if draft is None or not draft.total:
        raise Refused("no_fee", _("No registration fee was in force on %s.") % payment.paid_on)
    amounts = {"paid": payment.amount, "due": draft.total}
    if payment.amount < draft.total:
        raise Refused("underpaid", _("It paid %(paid)s €, and the fee is %(due)s € with VAT.") % amounts)
    if payment.amount > draft.total:
        key = f"registration_fee.overpaid.{payment.pk}"
        alerts.alert(StaffRole.FINANCE, key, OVERPAID, "", agent=payment.agent, **amounts)
    issuing.issue(None, draft, uninvoiced().filter(pk=payment.pk).exists)
