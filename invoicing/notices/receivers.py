from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from invoicing.models import Invoice
from invoicing.signals import invoice_issued


@receiver(invoice_issued)
def tell_agent(invoice: Invoice, **kwargs: Any) -> None:
    if invoice.total > 0 and not invoice.is_prepaid:
        text = gettext_noop("Invoice %(number)s, of %(total)s €, is due on %(due)s. It is in the portal.")
    else:
        text = gettext_noop("Invoice %(number)s, of %(total)s €, needs no payment. It is in the portal.")
    notify(invoice.agent_id, Topic.INVOICES, text, number=invoice.number, total=invoice.total, due=invoice.due_date)
