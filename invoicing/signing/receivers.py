from typing import Any

from django.dispatch import receiver

from invoicing.models import Invoice
from invoicing.signals import invoice_issued
from invoicing.signing import keys, register


@receiver(invoice_issued)
def enter_certificate(invoice: Invoice, **kwargs: Any) -> None:
    """In the invoice's transaction, so that none is stored whose certificate is unrecorded or known to be revoked."""
    register.refuse_if_revoked(keys.load_key(is_test=invoice.is_test))
