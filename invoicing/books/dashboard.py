"""Billed, collected and overdue, in the same few queries however many invoices there are."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Q, Sum
from django.utils.translation import gettext as _

from agents.models import Agent
from invoicing.books.receipts import receipts_between
from invoicing.models import Invoice, InvoiceLine
from invoicing.payments.balances import with_balance
from products.venues import all_segments

ZERO = Decimal("0.00")
AGE_LIMITS_DAYS = (30, 60, 90)


@dataclass
class Month:
    month: date
    billed: Decimal = ZERO
    collected: Decimal = ZERO


@dataclass(frozen=True)
class Figures:
    months: list[Month]
    revenue: dict[str, Decimal]
    outstanding: Decimal
    overdue_by_age: dict[str, Decimal]

    @property
    def billed(self) -> Decimal:
        return sum((each.billed for each in self.months), ZERO)

    @property
    def collected(self) -> Decimal:
        return sum((each.collected for each in self.months), ZERO)

    @property
    def net(self) -> Decimal:
        return sum(self.revenue.values(), ZERO)

    @property
    def overdue(self) -> Decimal:
        return sum(self.overdue_by_age.values(), ZERO)


@dataclass
class Account:
    agent: Agent
    billed: Decimal = ZERO
    collected: Decimal = ZERO
    overdue: Decimal = ZERO

    @property
    def balance(self) -> Decimal:
        return self.billed - self.collected


def figures(start: date, end: date, today: date) -> Figures:
    """Months and revenue are the period's. What is outstanding and overdue is today's."""
    unpaid = with_balance(today=today).filter(outstanding__gt=0)
    debts = list(unpaid.values("pk", "due_date", "outstanding", "overdue"))
    outstanding = sum((debt["outstanding"] for debt in debts), ZERO)
    return Figures(_months(start, end), _revenue(start, end), outstanding, _by_age(debts, today))


def accounts(today: date, search: str = "") -> list[Account]:
    """Each agent that has been invoiced, the largest debt first."""
    agents = Agent.objects.filter(Q(name__icontains=search) | Q(eic__icontains=search))
    by_id = {agent.pk: Account(agent) for agent in agents.filter(pk__in=Invoice.objects.values("agent"))}
    for agent_id, owed, paid, overdue in with_balance(today=today).values_list("agent", "owed", "paid", "overdue"):
        if account := by_id.get(agent_id):
            account.billed += owed
            account.collected += paid
            account.overdue += overdue
    return sorted(by_id.values(), key=lambda account: (-account.balance, account.agent.name))


def _months(start: date, end: date) -> list[Month]:
    months: dict[date, Month] = {}

    def month_of(day: date) -> Month:
        return months.setdefault(day.replace(day=1), Month(day.replace(day=1)))

    issued = Invoice.objects.filter(issue_date__range=(start, end)).order_by()
    for day, total in issued.values_list("issue_date").annotate(Sum("total")):
        month_of(day).billed += total
    for receipt in receipts_between(start, end):
        month_of(receipt.day).collected += receipt.amount
    return [months[first] for first in sorted(months)]


def _revenue(start: date, end: date) -> dict[str, Decimal]:
    """By the segment and family of the fee that was charged. A line without a fee counts under its kind."""
    lines = InvoiceLine.objects.filter(invoice__issue_date__range=(start, end)).order_by()
    segments = all_segments()
    revenue: dict[str, Decimal] = defaultdict(Decimal)
    for kind, segment, family, amount in lines.values_list("kind", "fee__segment", "fee__family").annotate(
        Sum("amount")
    ):
        if segment is None or kind not in ("participation", "trading", "otc"):
            product = str(InvoiceLine.Kind(kind).label)
        else:
            product = f"{segments.get(segment, segment)}, {family or _('any family')}"
        revenue[product] += amount
    return dict(sorted(revenue.items(), key=lambda item: (-item[1], item[0])))


def _by_age(debts: list[Any], today: date) -> dict[str, Decimal]:
    """Payments clear the oldest debt first, so what is overdue belongs to the latest charges that have fallen due."""
    firsts = [1, *(limit + 1 for limit in AGE_LIMITS_DAYS)]
    names = [
        _("%(first)s to %(last)s days") % {"first": a, "last": b} for a, b in zip(firsts, AGE_LIMITS_DAYS, strict=False)
    ]
    names.append(_("Over %s days") % AGE_LIMITS_DAYS[-1])
    ages = dict.fromkeys(names, ZERO)

    def add(due_date: date, amount: Decimal) -> None:
        ages[names[sum((today - due_date).days > limit for limit in AGE_LIMITS_DAYS)]] += amount

    increases = defaultdict(list)
    for each in Invoice.objects.filter(original__isnull=False, total__gt=0, due_date__lt=today).order_by("-due_date"):
        increases[each.original_id].append(each)
    for debt in debts:
        left = debt["overdue"]
        for increase in increases[debt["pk"]]:
            add(increase.due_date, min(left, increase.total))
            left -= min(left, increase.total)
        add(debt["due_date"], left)
    return ages
