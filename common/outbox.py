"""Whatever leaves the system is written in the transaction that causes it, and delivered afterwards with retries.

Delivery is at least once: a worker that dies between sending and noting it sends again, under the same key.
"""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from common import audit
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import OutboxMessage, User

logger = logging.getLogger(__name__)

FIRST_WAIT = timedelta(seconds=30)
LONGEST_WAIT = timedelta(hours=1)
MOST_IN_A_RUN = 500

Deliver = Callable[[OutboxMessage], None]


@dataclass(frozen=True)
class Transport:
    deliver: Deliver
    in_order: bool
    keeps_body: bool


_transports: dict[str, Transport] = {}


def transport(channel: str, *, in_order: bool = False, keeps_body: bool = True) -> Callable[[Deliver], Deliver]:
    """Register a function that delivers or raises. With `in_order`, a failure holds back all that follows it."""

    def register(deliver: Deliver) -> Deliver:
        _transports[channel] = Transport(deliver, in_order, keeps_body)
        return deliver

    return register


def send(channel: str, destination: str, subject: str, body: bytes, *, key: str = "") -> OutboxMessage:
    """A message whose `key` is already in the outbox is not written again."""
    now = timezone.now()
    values = {"channel": channel, "destination": destination, "subject": subject[:250], "body": body}
    times = {"created_at": now, "next_attempt_at": now}
    if key:
        return OutboxMessage.objects.get_or_create(key=key, defaults=values | times)[0]
    return OutboxMessage.objects.create(**values, **times)


def waiting() -> QuerySet[OutboxMessage]:
    return OutboxMessage.objects.exclude(next_attempt_at=None)


def count_failing() -> int:
    return waiting().exclude(last_error="").count()


def deliver_due() -> None:
    for channel, way in _transports.items():
        queue = waiting().filter(channel=channel).order_by("pk")
        if not way.in_order:
            queue = queue.filter(next_attempt_at__lte=timezone.now())
        for message_id in queue.values_list("pk", flat=True)[:MOST_IN_A_RUN]:
            # One failure ends the channel's run, or a server that is down would cost a timeout for each message.
            if not _attempt(message_id, way):
                break


@back_office_transaction()
def retry_now(user: User | None, message: OutboxMessage) -> None:
    if not waiting().filter(pk=message.pk).update(next_attempt_at=timezone.now()):
        raise Refused("not_waiting", _("This message is no longer waiting."))
    audit.record(user, "outbox.retried", message)


@back_office_transaction()
def give_up(user: User | None, message: OutboxMessage) -> None:
    if not waiting().filter(pk=message.pk).update(next_attempt_at=None):
        raise Refused("not_waiting", _("This message is no longer waiting."))
    audit.record(user, "outbox.given_up", message)


def _attempt(message_id: int, way: Transport) -> bool:
    row, now = OutboxMessage.objects.filter(pk=message_id), timezone.now()
    message = row.get()
    wait = min(FIRST_WAIT * 2 ** min(message.attempts, 10), LONGEST_WAIT)
    # Setting the next attempt first claims this one, against other workers and in case this one dies.
    due = row.filter(attempts=message.attempts, next_attempt_at__lte=now)
    if not due.update(attempts=message.attempts + 1, next_attempt_at=now + wait):
        return False
    try:
        way.deliver(message)
    except Exception as error:
        logger.warning("Outgoing message %s was not delivered: %r", message_id, error)
        row.update(last_error=f"{type(error).__name__}: {error}"[:1000])
        return False
    forgotten = {} if way.keeps_body else {"body": b""}
    row.update(delivered_at=timezone.now(), next_attempt_at=None, last_error="", **forgotten)
    return True
