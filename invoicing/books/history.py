"""What has happened to an invoice since it was issued, for its page in the admin and in the portal."""

from typing import Any

from django.db.models import Q

from invoicing.models import Invoice
from invoicing.payments.balances import balance_of, standing_allocations


def history_of(invoice: Invoice) -> dict[str, Any]:
    """Balance, payments and rectifications are those of the whole chain, which is settled as one."""
    balance = balance_of(invoice)
    payments = standing_allocations().filter(Q(invoice=balance) | Q(credit=balance))
    return {
        "invoice": invoice,
        "balance": balance,
        "payments": list(payments.select_related("invoice", "credit").order_by("day", "pk")),
        "rectifications": list(balance.rectifications.select_related("corrects").order_by("pk")),
    }
