"""Whatever leaves the system is written in the transaction that causes it, and delivered afterwards with retries.

Delivery is at least once: a worker that dies between sending and noting it sends again, under the same key.
"""

import logging
import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from django.db.models import Min, QuerySet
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
    by_destination: bool
    keeps_body: bool
    own_job: bool
    first_wait: timedelta
    longest_wait: timedelta


_transports: dict[str, Transport] = {}


def transport(
    channel: str,
    *,
    in_order: bool = False,
    by_destination: bool = False,
    keeps_body: bool = True,
    own_job: bool = False,
    first_wait: timedelta = FIRST_WAIT,
    longest_wait: timedelta = LONGEST_WAIT,
) -> Callable[[Deliver], Deliver]:
    """Register a function that delivers or raises.

    With `in_order`, a failure holds back all that follows it; with `by_destination` too, only what goes to the same
    place. With `own_job`, `deliver_due` leaves the channel to a job that calls `deliver_channel`.
    """

    def register(deliver: Deliver) -> Deliver:
        _transports[channel] = Transport(
            deliver, in_order, by_destination, keeps_body, own_job, first_wait, longest_wait
        )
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
        if not way.own_job:
            deliver_channel(channel)


def deliver_channel(channel: str, seconds: float = math.inf) -> None:
    """No further attempt begins once `seconds` have passed."""
    way, deadline = _transports[channel], time.monotonic() + seconds
    for queue in _queues(channel, way):
        for message_id in queue.values_list("pk", flat=True)[:MOST_IN_A_RUN]:
            delivered = _attempt(message_id, way)
            if time.monotonic() >= deadline:
                return
            # One failure ends the queue's run, or a server that is down would cost a timeout for each message.
            if not delivered:
                break


def _queues(channel: str, way: Transport) -> list[QuerySet[OutboxMessage]]:
    queue = waiting().filter(channel=channel).order_by("pk")
    if not way.in_order:
        return [queue.filter(next_attempt_at__lte=timezone.now())]
    if not way.by_destination:
        return [queue]
    # The destination that has waited longest goes first, so that a slow one cannot take every run.
    oldest = queue.values("destination").annotate(first=Min("pk")).order_by("first")
    return [queue.filter(destination=each["destination"]) for each in oldest]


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
    wait = min(way.first_wait * 2 ** min(message.attempts, 10), way.longest_wait)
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
