"""Money that came from agents, or went back to them, on the day that it moved."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from invoicing.models import Invoice
from invoicing.payments.balances import standing_allocations, waiting_movements
from invoicing.payments.models import Allocation


@dataclass(frozen=True)
class Receipt:
    day: date
    agent: Agent | None
    reference: str
    # Negative for a refund.
    amount: Decimal

    @property
    def kind(self) -> str:
        return "payment" if self.amount > 0 else "refund"

    @property
    def title(self) -> StrOrPromise:
        return _("Payment") if self.amount > 0 else _("Refund")


def receipts_between(start: date, end: date, agent: Agent | None = None) -> list[Receipt]:
    """Credit that passes between an agent's invoices is left out: no money moves."""
    assigned: QuerySet[Allocation] = standing_allocations().filter(movement__isnull=False, day__range=(start, end))
    # A registration fee's period is the day on which it was paid.
    prepaid = Invoice.objects.filter(kind=Invoice.Kind.REGISTRATION, period_start__range=(start, end))
    if agent:
        assigned, prepaid = assigned.filter(invoice__agent=agent), prepaid.filter(agent=agent)
    found = [
        Receipt(each.day, each.invoice.agent, each.invoice.number, each.amount)
        for each in assigned.select_related("invoice__agent")
        if each.invoice
    ]
    found += [
        Receipt(each.period_start, each.agent, each.number, each.total) for each in prepaid.select_related("agent")
    ]
    return sorted(found, key=lambda receipt: receipt.day)


def unassigned_between(start: date, end: date) -> list[Receipt]:
    """Money that has come in and still waits to be assigned."""
    waiting = waiting_movements().filter(amount__gt=0, booked_on__range=(start, end)).order_by("booked_on", "pk")
    return [Receipt(each.booked_on, None, each.bank_reference or each.payer, each.unassigned) for each in waiting]
