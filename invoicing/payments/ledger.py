"""Writing assignments, for the operations of this package. They hold the lock and write the audit entry."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from typing import Any

from common import audit, clock
from common.models import User
from invoicing import signals
from invoicing.models import Invoice
from invoicing.payments.balances import standing_allocations, with_balance
from invoicing.payments.models import Allocation, Movement


def enter(user: User | None, kind: str, movement: Movement, amount: Decimal, **details: Any) -> Allocation:
    return Allocation.objects.create(
        kind=kind, movement=movement, amount=amount, day=movement.booked_on, **_signed(user), **details
    )


def reverse(user: User | None, allocation: Allocation, note: str = "") -> None:
    kept = ("kind", "movement_id", "credit_id", "invoice_id", "agent_id", "counterpart_id", "day")
    same = {name: getattr(allocation, name) for name in kept}
    Allocation.objects.create(**same, amount=-allocation.amount, reverses=allocation, note=note, **_signed(user))


def rebalance(user: User | None, agent_ids: Iterable[int | None]) -> None:
    """After any change: take back credit that is no longer there, use what there is, and announce the result."""
    for agent_id in sorted({each for each in agent_ids if each}):
        _take_back_credit(user, agent_id)
        _use_credit(user, agent_id)
        signals.balance_changed.send(Allocation, agent_id=agent_id, user=user)


def _take_back_credit(user: User | None, agent_id: int) -> None:
    uses = standing_allocations().filter(agent=agent_id, kind=Allocation.Kind.CREDIT)
    if not uses.exists():
        return
    owing = with_balance(Invoice.objects.filter(agent=agent_id)).filter(outstanding__gt=0)
    while unfunded := uses.filter(credit__in=owing.values("pk")).last():
        reverse(user, unfunded)
        audit.record(user, "credit.taken_back", unfunded.invoice, credit=unfunded.credit, amount=unfunded.amount)


def _use_credit(user: User | None, agent_id: int) -> None:
    unsettled = with_balance(Invoice.objects.filter(agent=agent_id)).exclude(outstanding=0)
    invoices = list(unsettled.order_by("due_date", "pk"))
    for credit in [each for each in invoices if each.outstanding < 0]:
        for debt in invoices:
            if (amount := min(-credit.outstanding, debt.outstanding)) > 0:
                day = max(_credit_arose_on(credit), debt.issue_date)
                Allocation.objects.create(
                    kind=Allocation.Kind.CREDIT,
                    credit=credit,
                    invoice=debt,
                    agent_id=agent_id,
                    amount=amount,
                    day=day,
                    **_signed(user),
                )
                audit.record(user, "credit.used", debt, credit=credit.number, amount=amount)
                credit.outstanding += amount
                debt.outstanding -= amount


def _credit_arose_on(invoice: Invoice) -> date:
    paid = standing_allocations().filter(invoice=invoice).values_list("day", flat=True)
    return max([invoice.issue_date, *paid, *invoice.rectifications.values_list("issue_date", flat=True)])


def _signed(user: User | None) -> dict[str, Any]:
    return {"made_at": clock.now(), "made_by": user}
