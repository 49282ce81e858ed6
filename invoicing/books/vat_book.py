"""The book of issued invoices (libro registro de facturas expedidas: Real Decreto 1624/1992, art. 63)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from invoicing.models import Invoice
from invoicing.tax import TaxTotal, totals_by_rate

COLUMNS = [
    *("number", "series", "issue_date", "operation_date", "kind", "rectification", "corrects", "reason"),
    *("customer", "customer_vat_id", "customer_country", "regime", "base", "vat_rate", "vat", "total"),
]


@dataclass(frozen=True)
class TaxShare:
    regime: str
    rate: Decimal
    base: Decimal
    vat: Decimal


def issued_between(start: date, end: date) -> QuerySet[Invoice]:
    invoices = Invoice.objects.filter(issue_date__range=(start, end))
    return invoices.select_related("corrects", "original").prefetch_related("lines")


def tax_shares(invoice: Invoice) -> list[TaxShare]:
    """One for each rate and regime, the highest rate first. They add up to what the invoice states."""
    lines = invoice.lines.all()
    shares = []
    for total in totals_by_rate(lines):
        bases: dict[str, Decimal] = defaultdict(Decimal)
        for line in lines:
            if line.vat_rate == total.rate:
                bases[line.regime] += line.amount
        first, *rest = (
            TaxShare(name, total.rate, base, TaxTotal(total.rate, base).amount) for name, base in bases.items()
        )
        # The invoice rounds once for each rate, and so may differ by a cent from the sum of its regimes.
        shares += [replace(first, vat=total.amount - sum(share.vat for share in rest)), *rest]
    return shares or [TaxShare("", Decimal("0.00"), invoice.net, invoice.vat)]


def rows(start: date, end: date) -> Iterator[list[Any]]:
    yield COLUMNS
    for invoice in issued_between(start, end).order_by("series", "sequence").iterator(chunk_size=500):
        buyer, corrected = invoice.buyer, invoice.corrects
        operation_date = (invoice.original or invoice).period_end
        document = [invoice.number, invoice.series_id, invoice.issue_date, operation_date, invoice.kind]
        correction = ["yes", corrected.number, invoice.reason] if corrected else ["no", None, None]
        for share in tax_shares(invoice):
            amounts = [share.base, share.rate, share.vat, share.base + share.vat]
            yield [*document, *correction, buyer.name, buyer.vat_id, buyer.country, share.regime, *amounts]
