"""Numbers a link's messages and hands them to the outbox."""

from collections.abc import Sequence

import msgspec

from clearing.ccp.items import Item
from clearing.ccp.models import CcpLink, CcpMessage
from common import clock, instance, outbox
from common.models import OutboxMessage

CHANNEL = "ccp"
FORMAT = "ccp-link/1"
MOST_ITEMS = 1000


def locked(link: CcpLink) -> CcpLink:
    """Whoever also needs the back office's lock, to audit, takes that one first."""
    return CcpLink.objects.select_for_update().get(pk=link.pk)


def append(link: CcpLink, kind: CcpMessage.Kind, items: Sequence[Item]) -> None:
    """`link` must be `locked`."""
    for first in range(0, len(items), MOST_ITEMS):
        append_whole(link, kind, items[first : first + MOST_ITEMS])


def append_whole(link: CcpLink, kind: CcpMessage.Kind, items: Sequence[Item]) -> None:
    link.last_number += 1
    link.save(update_fields=["last_number"])
    now = clock.now()
    head = {"format": FORMAT, "type": kind.value, "segment": link.segment, "number": link.last_number}
    body = msgspec.json.encode({**head, "test": instance.is_test(), "written_at": now, "items": items}).decode()
    message = CcpMessage(link=link, number=link.last_number, kind=kind, count=len(items), written_at=now, body=body)
    message.delivery = post(message)
    message.save()


def post(message: CcpMessage) -> OutboxMessage:
    """The outbox holds only the number: the body stays with the message."""
    subject = f"{message.number}: {message.kind}"
    return outbox.send(CHANNEL, message.link.segment, subject, str(message.number).encode())
