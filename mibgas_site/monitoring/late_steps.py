"""Tells staff when a session step is late.

The web processes keep this watch. A job could not: steps are late when a worker, beat or Redis has stopped.
"""

import logging
import threading
import time
from datetime import UTC, datetime
from typing import NamedTuple

from django.db import Error as DatabaseError
from django.db import connection
from django.urls import reverse
from django.utils.translation import gettext_noop

from common import alerts, clock, mail, outbox
from common.instance import read_state
from common.models import Alert, Instance
from common.roles import StaffRole
from trading.models import Book

logger = logging.getLogger(__name__)

LATE_SECONDS = 30
LOOK_EVERY_SECONDS = 10
KEY = "late_step:"
LATE = gettext_noop(
    "A session step is late: that of %(product)s was due at %(time)s. Have the sessions worker, beat and Redis checked."
    " Once taken, the step will bear the time for which it was set."
)


class DueStep(NamedTuple):
    product: str
    due_at: datetime
    seconds_late: float


def oldest_due_step() -> DueStep | None:
    now = clock.now().astimezone(UTC)
    due = Book.objects.filter(next_step_at__lte=now).order_by("next_step_at", "pk")
    for product, due_at in due.values_list("contract__code", "next_step_at")[:1]:
        if due_at:
            return DueStep(product, due_at, (now - due_at).total_seconds())
    return None


class Watch:
    def __init__(self) -> None:
        self._clock_offset: int | None = None
        self._steady_since = 0.0

    def look(self) -> None:
        """One alert for a whole delay, however many books and steps it holds up."""
        # The step first: a jump between the two readings then counts as a jump.
        step, steady = oldest_due_step(), self._clock_is_steady()
        raised = list(Alert.objects.filter(key__startswith=KEY, settled_at=None).values_list("key", flat=True))
        if step is None or step.seconds_late < LATE_SECONDS:
            for key in raised:
                alerts.settle(key)
        elif steady and not raised:
            _raise_alert(step)

    def _clock_is_steady(self) -> bool:
        """A test clock's jump, or a demo that was left off, makes steps due in the past. The worker gets its time."""
        state = read_state()
        if state.clock_offset_microseconds != self._clock_offset:
            self._clock_offset, self._steady_since = state.clock_offset_microseconds, time.monotonic()
        return state.mode == Instance.Mode.LIVE or time.monotonic() - self._steady_since >= LATE_SECONDS


def _raise_alert(step: DueStep) -> None:
    key = f"{KEY}{step.due_at.isoformat()}"
    if Alert.objects.filter(key=key).exists():
        return
    due = f"{step.due_at.astimezone(clock.MARKET_ZONE):%Y-%m-%d %H:%M:%S}"
    logger.warning("The step of %s that was due at %s is late", step.product, due)
    link = reverse("admin:trading_book_changelist")
    alerts.alert(StaffRole.OPERATIONS, key, LATE, link, product=step.product, time=due)
    # Whatever stopped the step may have stopped the worker that sends mail.
    outbox.deliver_channel(mail.CHANNEL, seconds=LATE_SECONDS)


def start_watching() -> None:
    threading.Thread(target=_keep_watch, name="late-steps", daemon=True).start()


def _keep_watch() -> None:
    watch = Watch()
    while True:
        time.sleep(LOOK_EVERY_SECONDS)
        try:
            watch.look()
        except DatabaseError as error:
            logger.warning("Could not look for late steps: %s", error)
        except Exception:
            logger.exception("Could not look for late steps")
        finally:
            connection.close()
