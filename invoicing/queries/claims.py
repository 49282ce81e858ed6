"""Making and answering a claim. Neither touches what is owed, or when."""

from datetime import date

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor, Right
from agents.messaging import Topic, notify
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from invoicing.models import Invoice
from invoicing.queries.models import MAX_TEXT, InvoiceClaim
from products.calendars import working_calendar

WORKING_DAYS = 3
UPHELD = gettext_noop("Your claim on invoice %(invoice)s is upheld. %(answer)s")
REJECTED = gettext_noop("Your claim on invoice %(invoice)s is rejected. %(answer)s")


def waiting() -> QuerySet[InvoiceClaim]:
    return InvoiceClaim.objects.filter(status=InvoiceClaim.Status.WAITING)


def last_day_to_claim(invoice: Invoice) -> date:
    """An invoice is available from the moment of its issue."""
    return working_calendar().add_open_days(invoice.issue_date, WORKING_DAYS)


def rectifications_after(invoice: Invoice) -> QuerySet[Invoice]:
    return Invoice.objects.filter(original=invoice.original_id or invoice.pk, pk__gt=invoice.pk)


@back_office_transaction()
def make(actor: Actor, invoice: Invoice, text: str) -> InvoiceClaim:
    """The same text again, while it waits, is the same claim."""
    if invoice.agent_id != actor.agent_id or not actor.may(Right.INVOICES):
        raise Refused("permission_denied", _("You may not make a claim on this invoice."), status=403)
    text = _required("text", text)
    if repeated := waiting().filter(invoice=invoice, text=text).first():
        return repeated
    if clock.today() > (last_day := last_day_to_claim(invoice)):
        detail = _("Claims on invoice %(invoice)s could be made until %(day)s: three working days (rule 6.2.8).")
        raise Refused("claim_too_late", detail % {"invoice": invoice, "day": last_day}, status=409)
    claim = InvoiceClaim.objects.create(
        agent_id=actor.agent_id, invoice=invoice, text=text, made_at=clock.now(), made_by_id=actor.user_id
    )
    audit.record(claim.made_by, "invoice_claim.made", claim)
    return claim


@back_office_transaction()
def answer(user: User, claim: InvoiceClaim, text: str, *, upheld: bool, rectification: Invoice | None = None) -> None:
    claim.refresh_from_db()
    if claim.status != InvoiceClaim.Status.WAITING:
        raise Refused("already_answered", _("This claim has been answered already."), status=409)
    if rectification and not (upheld and rectifications_after(claim.invoice).contains(rectification)):
        raise BadFields({"rectification": _("It must rectify this invoice, and the claim must be upheld.")})
    claim.answer, claim.answered_at, claim.answered_by = _required("answer", text), clock.now(), user
    claim.status = InvoiceClaim.Status.UPHELD if upheld else InvoiceClaim.Status.REJECTED
    claim.rectification = rectification
    claim.save()
    audit.record(user, "invoice_claim.answered", claim, status=claim.status, rectification=rectification)
    notify(claim.agent_id, Topic.INVOICES, UPHELD if upheld else REJECTED, invoice=claim.invoice, answer=claim.answer)


def _required(field: str, text: str) -> str:
    if not 0 < len(text.strip()) <= MAX_TEXT:
        raise BadFields({field: _("Write it in up to %d characters.") % MAX_TEXT})
    return text.strip()
