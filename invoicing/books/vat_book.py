"""The book of issued invoices (libro registro de facturas expedidas: Real Decreto 1624/1992, art. 63)."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import QuerySet

from invoicing.models import Invoice
from invoicing.tax import TaxTotal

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
    bases: dict[tuple[Decimal, str], Decimal] = defaultdict(Decimal)
    for line in invoice.lines.all():
        bases[line.vat_rate, line.regime] += line.amount
    shares = [
        TaxShare(regime, rate, base, TaxTotal(rate, base).amount)
        for (rate, regime), base in sorted(bases.items(), reverse=True)
    ]
    if not shares:
        return [TaxShare("", Decimal("0.00"), invoice.net, invoice.vat)]
    # The invoice rounds once for each rate, and so may differ by a cent from the sum of its regimes.
    first, *rest = shares
    return [replace(first, vat=invoice.vat - sum(share.vat for share in rest)), *rest]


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
