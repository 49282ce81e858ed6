from collections.abc import Iterator

from common.proofs import proof
from invoicing.payments.balances import standing_allocations, with_balance, with_unassigned
from invoicing.payments.models import Allocation


@proof("Payments and balances")
def find_wrong_balances() -> Iterator[str]:
    for movement in with_unassigned().iterator():
        if not min(0, movement.amount) <= movement.unassigned <= max(0, movement.amount):
            yield f"Bank movement {movement.pk} of {movement.amount} has {movement.unassigned} left to assign."
    for each in Allocation.objects.select_related("invoice", "credit", "reverses").iterator():
        for invoice in filter(None, [each.invoice, each.credit]):
            if invoice.original_id or invoice.agent_id != each.agent_id:
                yield f"Assignment {each.pk} names {invoice}, which is a rectification or another agent's."
        if each.reverses and _target(each.reverses, -1) != _target(each, 1):
            yield f"Assignment {each.pk} is not the opposite of the one that it undoes."
    lenders = standing_allocations().filter(kind=Allocation.Kind.CREDIT).values("credit")
    for invoice in with_balance().filter(pk__in=lenders, outstanding__gt=0):
        yield f"Invoice {invoice} has passed on more credit than it had."


def _target(allocation: Allocation, sign: int) -> tuple[object, ...]:
    return allocation.movement_id, allocation.credit_id, allocation.invoice_id, sign * allocation.amount
