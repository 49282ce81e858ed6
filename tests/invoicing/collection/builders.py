from decimal import Decimal

from common import clock
from invoicing import issuing
from invoicing.drafts import Draft, DraftLine
from invoicing.models import Invoice
from invoicing.parties import Party
from invoicing.payments.balances import balance_of


def invoice(agent, total, corrects=None, kind="monthly"):
    """Issued today, without VAT, so that `total` is what it asks."""
    line = DraftLine("agreed", "Example service", Decimal(1), "each", Decimal(total), "eu", Decimal(0), None)
    month = clock.today().replace(year=2000 + Invoice.objects.count(), day=1)
    correction = {"corrects": corrects, "reason_code": "16", "reason": "A mistake"} if corrects else {}
    kind = "rectification" if corrects else kind
    draft = Draft(kind, agent, Party.of(agent), "en", month, month, [line], **correction)
    return issuing.issue(None, draft, lambda: True)


def standing(issued):
    found = balance_of(issued)
    return found.state, str(found.outstanding)
