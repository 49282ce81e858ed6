"""Which invoices are late, and whether the bank's statements prove it."""

from typing import Any

from django.db.models import F, OuterRef, Q, QuerySet

from common import clock
from invoicing.models import Invoice
from invoicing.payments.balances import summed, waiting_movements, with_balance
from invoicing.payments.models import Allocation, Statement


def overdue() -> QuerySet[Any]:
    return with_balance().filter(overdue__gt=0).select_related("agent").order_by("due_date", "pk")


def overdue_fees() -> QuerySet[Any]:
    """A penalty is not a fee: it earns no penalty, and does not count towards disqualification."""
    return overdue().exclude(kind=Invoice.Kind.PENALTY)


def awaiting_penalty() -> QuerySet[Any]:
    """Overdue, or paid after the due date, and neither penalised nor excused."""
    undecided = Invoice.objects.filter(due_date__lt=clock.today(), original=None, penalty=None)
    on_time = Allocation.objects.filter(invoice=OuterRef("pk"), day__lte=OuterRef("due_date"))
    on_time = on_time.exclude(kind=Allocation.Kind.REFUND)
    paid_late = Q(on_time__lt=F("total")) & Q(on_time__lt=F("owed")) & ~Q(kind=Invoice.Kind.REGISTRATION)
    return (
        with_balance(undecided.exclude(kind=Invoice.Kind.PENALTY))
        .alias(on_time=summed(on_time, "invoice", "amount"))
        .filter(Q(overdue__gt=0) | paid_late)
        .select_related("agent")
        .order_by("due_date", "pk")
    )


def is_proven(invoice: Invoice) -> bool:
    """Statements reach past the due date, and no money that came by then is still unassigned."""
    increases = invoice.rectifications.filter(total__gt=0, due_date__lt=clock.today())
    due = max([invoice.due_date, *increases.values_list("due_date", flat=True)])
    covered = Statement.objects.filter(account=invoice.iban, last_day__gte=due, imported_at__date__gt=due)
    unexplained = waiting_movements().filter(amount__gt=0, booked_on__range=(invoice.issue_date, due))
    return covered.exists() and not unexplained.exists()
