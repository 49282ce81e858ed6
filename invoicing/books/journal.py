"""Invoices, rectifications and receipts in double entry, for the operator's accounting program."""

import heapq
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from invoicing.books import chart, vat_book
from invoicing.books.chart import Purpose
from invoicing.books.receipts import Receipt, receipts_between, unassigned_between
from invoicing.models import Invoice

COLUMNS = ["entry", "date", "kind", "document", "account", "purpose", "customer", "customer_vat_id", "debit", "credit"]
ZERO = Decimal("0.00")


@dataclass(frozen=True)
class Entry:
    day: date
    kind: str
    document: str
    customer: str
    vat_id: str
    # By the purpose of the account. A debit is positive.
    postings: dict[str, Decimal]

    def __post_init__(self) -> None:
        if difference := sum(self.postings.values()):
            raise ArithmeticError(f"The entry for {self.document} is out of balance by {difference}")


def entries(start: date, end: date) -> Iterator[Entry]:
    invoices = vat_book.issued_between(start, end).order_by("issue_date", "pk").iterator(chunk_size=500)
    in_order = heapq.merge(
        map(_of_invoice, invoices),
        map(_of_receipt, receipts_between(start, end)),
        map(_of_receipt, unassigned_between(start, end)),
        key=lambda entry: entry.day,
    )
    # A rectification of data alone moves no money.
    return (entry for entry in in_order if any(entry.postings.values()))


def rows(start: date, end: date) -> Iterator[list[Any]]:
    yield COLUMNS
    accounts = chart.account_numbers()
    for number, entry in enumerate(entries(start, end), start=1):
        for purpose, amount in entry.postings.items():
            if amount:
                place = [number, entry.day, entry.kind, entry.document, accounts[purpose], str(purpose)]
                yield [*place, entry.customer, entry.vat_id, max(ZERO, amount), max(ZERO, -amount)]


def _of_invoice(invoice: Invoice) -> Entry:
    postings: dict[str, Decimal] = defaultdict(Decimal, {Purpose.CUSTOMERS: invoice.total})
    for line in invoice.lines.all():
        postings[line.kind] -= line.amount
    postings[Purpose.VAT] = -invoice.vat
    kind = "rectification" if invoice.corrects_id else "invoice"
    return Entry(invoice.issue_date, kind, invoice.number, invoice.buyer.name, invoice.buyer.vat_id, postings)


def _of_receipt(receipt: Receipt) -> Entry:
    agent = receipt.agent
    payer = Purpose.CUSTOMERS if agent else Purpose.UNASSIGNED
    postings: dict[str, Decimal] = {Purpose.BANK: receipt.amount, payer: -receipt.amount}
    name, vat_id = (agent.name, agent.vat_id) if agent else ("", "")
    return Entry(receipt.day, receipt.kind, receipt.reference, name, vat_id, postings)
