"""What each invoice still owes, worked out from the records whenever it is asked."""

from datetime import date
from typing import Any

from django.db import models
from django.db.models import Case, ExpressionWrapper, F, OuterRef, QuerySet, Subquery, Sum, Value, When
from django.db.models.functions import Coalesce, Greatest
from django.utils.translation import gettext_lazy as _

from common import clock
from common.fields import ExactDecimalField
from invoicing.models import Invoice
from invoicing.payments.models import Allocation, Movement

_MONEY = ExactDecimalField(decimal_places=2)
_ZERO = Value(0, _MONEY)


class State(models.TextChoices):
    OPEN = "open", _("To pay")
    PART_PAID = "part_paid", _("Partly paid")
    OVERDUE = "overdue", _("Overdue")
    PAID = "paid", _("Paid")
    CREDITED = "credited", _("Credited in full")
    IN_CREDIT = "in_credit", _("In credit")
    WITH_ORIGINAL = "with_original", _("Counted with the original")


def with_balance(invoices: QuerySet[Invoice] | None = None, today: date | None = None) -> QuerySet[Any]:
    """Adds `owed` (with rectifications), `paid`, `outstanding` (negative for a credit), `overdue` and `state`.

    A rectification's own figures are zero, so they can be summed over any invoices. `today` only decides what is due.
    """
    today = today or clock.today()
    rectifications = Invoice.objects.filter(original=OuterRef("pk"))
    received = summed(Allocation.objects.filter(invoice=OuterRef("pk")), "invoice", "amount")
    passed_on = summed(Allocation.objects.filter(credit=OuterRef("pk")), "credit", "amount")
    prepaid = _total_if(kind=Invoice.Kind.REGISTRATION)
    not_due = _total_if(due_date__gte=today, total__gt=0, original=None) + summed(
        rectifications.filter(due_date__gte=today, total__gt=0), "original", "total"
    )
    return (Invoice.objects.all() if invoices is None else invoices).annotate(
        owed=_money(_total_if(original=None) + summed(rectifications, "original", "total")),
        paid=_money(prepaid + received - passed_on),
        outstanding=_money(F("owed") - F("paid")),
        overdue=Greatest(_money(F("outstanding") - not_due), _ZERO, output_field=_MONEY),
        state=Case(
            When(original__isnull=False, then=Value(State.WITH_ORIGINAL.value)),
            When(outstanding__lt=0, then=Value(State.IN_CREDIT.value)),
            When(outstanding=0, owed__lte=0, then=Value(State.CREDITED.value)),
            When(outstanding=0, then=Value(State.PAID.value)),
            When(overdue__gt=0, then=Value(State.OVERDUE.value)),
            When(paid__gt=0, then=Value(State.PART_PAID.value)),
            default=Value(State.OPEN.value),
        ),
    )


def balance_of(invoice: Invoice) -> Any:
    """The invoice, or the original of a rectification, with the figures of `with_balance`."""
    return with_balance().get(pk=invoice.original_id or invoice.pk)


def with_unassigned(movements: QuerySet[Movement] | None = None) -> QuerySet[Any]:
    """Adds `unassigned`, which has the movement's sign."""
    used = summed(Allocation.objects.filter(movement=OuterRef("pk")), "movement", "amount")
    return (Movement.objects.all() if movements is None else movements).annotate(unassigned=_money(F("amount") - used))


def waiting_movements() -> QuerySet[Any]:
    return with_unassigned().exclude(unassigned=0)


def standing_allocations() -> QuerySet[Allocation]:
    """Neither undone nor an undoing."""
    return Allocation.objects.filter(reverses=None, reversal=None)


def summed(rows: QuerySet[Any], group: str, column: str) -> Coalesce:
    total = rows.order_by().values(group).annotate(summed=Sum(column)).values("summed")
    return Coalesce(Subquery(total), _ZERO, output_field=_MONEY)


def _total_if(**condition: Any) -> Case:
    return Case(When(models.Q(**condition), then=F("total")), default=_ZERO, output_field=_MONEY)


def _money(expression: Any) -> Any:
    return ExpressionWrapper(expression, output_field=_MONEY)
