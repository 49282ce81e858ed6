"""Figures and words as invoices show them."""

from decimal import Decimal

from django import template
from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from stdnum import iban

from invoicing import tax
from invoicing.models import Invoice, InvoiceLine

register = template.Library()


@register.filter
def figure(value: Decimal | int, min_places: int = 2) -> str:
    """With thousands grouped, and every decimal that it needs: nothing is rounded here. Zero has no sign."""
    places = max(min_places, -int(Decimal(value).normalize().as_tuple().exponent))
    return number_format(value or 0, places, force_grouping=True)


@register.filter
def spaced_iban(number: str) -> str:
    return iban.format(number)


@register.filter
def document_title(invoice: Invoice) -> str:
    text = _("Rectification invoice %(number)s") if invoice.corrects else _("Invoice %(number)s")
    return text % {"number": invoice.number}


@register.filter
def is_payable(invoice: Invoice) -> bool:
    return invoice.total > 0 and not invoice.is_prepaid


@register.filter
def quantity(line: InvoiceLine) -> str:
    shown = figure(line.quantity, 0)
    if line.unit == InvoiceLine.Unit.MONTH:
        return ngettext("%s month", "%s months", 1 if abs(line.quantity) == 1 else 2) % shown
    return shown if line.unit == InvoiceLine.Unit.EACH else f"{shown} {line.get_unit_display()}"


@register.filter
def note_number(line: InvoiceLine, notes: list[tax.Wording]) -> int:
    """Which of the invoice's notes says why this line bears no VAT."""
    return notes.index(tax.WORDING[line.regime]) + 1
