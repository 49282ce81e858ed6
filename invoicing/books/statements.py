"""An agent's account with the operator. A positive balance is what the agent owes."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django_stubs_ext import StrOrPromise

from agents.models import Agent
from invoicing.books.receipts import receipts_between
from invoicing.models import Invoice

COLUMNS = ["date", "kind", "document", "due_date", "debit", "credit", "balance"]
ZERO = Decimal("0.00")


@dataclass
class Movement:
    day: date
    kind: str
    title: StrOrPromise
    document: str
    amount: Decimal
    invoice_id: int | None = None
    due_date: date | None = None
    balance: Decimal = ZERO

    @property
    def debit(self) -> Decimal:
        return max(ZERO, self.amount)

    @property
    def credit(self) -> Decimal:
        return max(ZERO, -self.amount)


@dataclass(frozen=True)
class Statement:
    agent: Agent
    start: date
    end: date
    opening: Decimal
    movements: list[Movement]
    closing: Decimal

    def rows(self) -> Iterator[list[Any]]:
        yield COLUMNS
        yield [self.start, "opening_balance", None, None, None, None, self.opening]
        for each in self.movements:
            yield [each.day, each.kind, each.document, each.due_date, each.debit, each.credit, each.balance]


def default_period(today: date) -> tuple[date, date]:
    """This month and the eleven before it."""
    year, month = divmod(today.year * 12 + today.month - 12, 12)
    return date(year, month + 1, 1), today


def statement_of(agent: Agent, start: date, end: date) -> Statement:
    opening = balance = ZERO
    shown = []
    for movement in sorted(_movements_until(agent, end), key=lambda each: each.day):
        movement.balance = balance = balance + movement.amount
        if movement.day < start:
            opening = balance
        else:
            shown.append(movement)
    return Statement(agent, start, end, opening, shown, balance)


def _movements_until(agent: Agent, end: date) -> Iterator[Movement]:
    for each in Invoice.objects.filter(agent=agent, issue_date__lte=end).order_by("pk"):
        due_date = each.due_date if each.total > 0 and not each.is_prepaid else None
        yield Movement(each.issue_date, each.kind, each.get_kind_display(), each.number, each.total, each.pk, due_date)
    for receipt in receipts_between(date.min, end, agent):
        yield Movement(receipt.day, receipt.kind, receipt.title, receipt.reference, -receipt.amount)
