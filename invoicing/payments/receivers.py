from collections.abc import Iterator
from typing import Any

from django.db.models import Q
from django.dispatch import receiver
from django.utils.formats import localize
from django.utils.translation import gettext as _

from agents.models import Agent
from agents.withdrawal.obstacles import obstacle
from common.models import User
from invoicing.models import Invoice, InvoiceLine
from invoicing.payments import ledger
from invoicing.payments.balances import with_balance
from invoicing.payments.models import Allocation
from invoicing.signals import invoice_issued
from products.venues import ccp_segments


@receiver(invoice_issued)
def set_credit_against_debt(invoice: Invoice, user: User | None, **kwargs: Any) -> None:
    agent_id = invoice.agent_id
    if (
        invoice.original_id
        or Allocation.objects.filter(agent=agent_id).exists()
        or Invoice.objects.filter(agent=agent_id, total__lt=0).exists()
    ):
        ledger.rebalance(user, [agent_id])


@obstacle
def unpaid_invoices(agent: Agent, segment: str) -> Iterator[str]:
    """Rule 2.3 asks this only of Spot, the segment that no CCP clears."""
    if segment in ccp_segments():
        return
    lines = InvoiceLine.objects.filter(Q(fee__segment=segment) | Q(kind=InvoiceLine.Kind.BANK_COMMISSION))
    for each in with_balance(agent.invoices.filter(pk__in=lines.values("invoice"))).filter(outstanding__gt=0):
        yield _("Invoice %(invoice)s still owes %(amount)s €.") % {
            "invoice": each,
            "amount": localize(each.outstanding),
        }
