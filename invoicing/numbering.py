"""Invoice numbers: one series for each kind and year, with no gap and no double."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from django.db.models import Count, Max
from django.utils.translation import gettext as _

from common.errors import Refused
from invoicing.models import Invoice, InvoiceSeries

SERIES_LETTERS: dict[str, str] = {
    Invoice.Kind.MONTHLY: "F",
    Invoice.Kind.REGISTRATION: "A",
    Invoice.Kind.PENALTY: "P",
    Invoice.Kind.RECTIFICATION: "R",
}


class Number(NamedTuple):
    series: str
    sequence: int

    def __str__(self) -> str:
        return f"{self.series}-{self.sequence:06}"

    def following(self) -> "Number":
        return Number(self.series, self.sequence + 1)


def peek(kind: str, day: date) -> Number:
    """The number that `take` would give now."""
    code = _series_code(kind, day)
    last = InvoiceSeries.objects.filter(code=code).values_list("last_sequence", flat=True).first()
    return Number(code, (last or 0) + 1)


def take(kind: str, day: date) -> Number:
    """Call it in the transaction that saves the invoice: if that fails, the number is given back."""
    series, _created = InvoiceSeries.objects.select_for_update().get_or_create(code=_series_code(kind, day))
    last = Invoice.objects.filter(series=series, sequence=series.last_sequence, issue_date__gt=day)
    if number := last.values_list("number", flat=True).first():
        raise Refused("clock_behind", _("Invoice %s bears a later date than today's. Check the clock.") % number)
    series.last_sequence += 1
    series.save()
    return Number(series.code, series.last_sequence)


def find_faults() -> Iterator[str]:
    for series in InvoiceSeries.objects.all():
        found = Invoice.objects.filter(series=series).aggregate(count=Count("pk"), last=Max("sequence", default=0))
        if not found["count"] == found["last"] == series.last_sequence:
            yield f"Series {series} has given {series.last_sequence} numbers, but holds {found['count']} invoices."


def _series_code(kind: str, day: date) -> str:
    return f"{SERIES_LETTERS[kind]}{day.year}"
