"""What became of each message: the CCP's answer, and what staff do when it is a refusal or never comes."""

from collections.abc import Sequence

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from clearing.ccp import stream
from clearing.ccp.documents import Answer
from clearing.ccp.models import CcpLink, CcpMessage
from common import alerts, audit, clock
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from common.roles import StaffRole

Status = CcpMessage.Status
REFUSED = gettext_noop("The CCP refused message %(message)s: %(reason)s")
CONTRADICTED = gettext_noop("The CCP refused message %(message)s after accepting it. Ask it which holds: %(reason)s")


@back_office_transaction()
def take(user: User | None, link: CcpLink, answers: Sequence[Answer]) -> int:
    """All or none. Returns how many messages changed: an answer that comes twice changes nothing."""
    messages = {each.number: each for each in _numbered(link, sorted({answer.number for answer in answers}))}
    if unknown := [answer.number for answer in answers if answer.number not in messages]:
        raise BadInput(_("No message has the number %d.") % unknown[0])
    return sum(_note(user, messages[answer.number], answer) for answer in answers)


@back_office_transaction()
def resend(user: User | None, message: CcpMessage) -> None:
    """The same bytes under the same number."""
    message.refresh_from_db()
    if message.delivery.next_attempt_at is not None:
        raise Refused("still_waiting", _("This message still waits in the outbox, and is tried again by itself."))
    alerts.settle(_refusal_key(message))
    message.delivery = stream.post(message)
    message.status, message.answered_at, message.reason = Status.OPEN, None, ""
    message.save()
    audit.record(user, "ccp.message_resent", message)


@back_office_transaction()
def close(user: User | None, message: CcpMessage, note: str) -> None:
    message.refresh_from_db()
    if message.status not in (Status.OPEN, Status.REFUSED):
        raise Refused("not_open", _("There is nothing left to settle about this message."))
    _set(message, Status.CLOSED, "\n".join(filter(None, [message.reason, note])))
    alerts.settle(_refusal_key(message))
    audit.record(user, "ccp.message_closed", message)


def _numbered(link: CcpLink, numbers: list[int]) -> list[CcpMessage]:
    batches = (numbers[first : first + stream.MOST_ITEMS] for first in range(0, len(numbers), stream.MOST_ITEMS))
    return [message for batch in batches for message in link.messages.filter(number__in=batch).defer("body")]


def _note(user: User | None, message: CcpMessage, answer: Answer) -> bool:
    refused = answer.status == Status.REFUSED
    if message.status == answer.status or (refused and message.status == Status.CLOSED):
        return False
    if not refused:
        if message.status == Status.REFUSED:
            alerts.settle(_refusal_key(message))
        _set(message, Status.ACCEPTED, "")
        return True
    reason = (answer.reason or "").replace("\0", "")[:2000] or _("It gave no reason.")
    page = reverse("admin:clearing_ccpmessage_change", args=[message.pk])
    accepted = message.status == Status.ACCEPTED
    template = CONTRADICTED if accepted else REFUSED
    key = f"ccp_contradiction:{message.delivery_id}" if accepted else _refusal_key(message)
    alerts.alert(StaffRole.OPERATIONS, key, template, page, message=message, reason=" ".join(reason.split()))
    if not accepted:
        _set(message, Status.REFUSED, reason)
        audit.record(user, "ccp.message_refused", message)
    return not accepted


def _set(message: CcpMessage, status: str, reason: str) -> None:
    message.status, message.reason, message.answered_at = status, reason, clock.now()
    message.save(update_fields=["status", "reason", "answered_at"])


def _refusal_key(message: CcpMessage) -> str:
    return f"ccp_refusal:{message.delivery_id}"
