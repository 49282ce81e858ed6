from typing import Any

from django.dispatch import receiver

from invoicing.arrears import defaulters, penalties
from invoicing.drafts import Draft
from invoicing.models import Invoice
from invoicing.signals import balance_changed, invoice_issued


@receiver(invoice_issued)
def note_penalty(invoice: Invoice, draft: Draft, **kwargs: Any) -> None:
    if invoice.kind == Invoice.Kind.PENALTY:
        penalties.note_issued(invoice, draft)


@receiver(balance_changed)
def lift_disqualification(agent_id: int, **kwargs: Any) -> None:
    defaulters.lift_if_cleared(agent_id)
