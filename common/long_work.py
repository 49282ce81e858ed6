"""Work that a user asks for and a worker does, with progress.

    @long_work.kind
    def count_things(work: Work, month: str) -> str:    # in a module that a `tasks` module imports
        for thing in work.through(things, len(things)): ...
        work.attach("things.csv", file)
        return _("What to tell the user.")

`request(user, count_things, title, permission, month=...)` returns the task, and `page_of(task)` shows it. The
function runs in the user's language and may raise `Refused`. It is run again if its worker dies, so it must be safe
to repeat.
"""

import logging
import time
from collections.abc import Callable, Iterable, Iterator
from datetime import datetime, timedelta
from typing import IO, Any, TypeVar

from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from common import features, outages
from common.errors import Refused
from common.models import LongTask, User

logger = logging.getLogger(__name__)

State = LongTask.State
PRESUMED_DEAD_AFTER = timedelta(minutes=10)
KEPT_FOR = timedelta(days=7)
ATTEMPTS = 3
SECONDS_BETWEEN_NOTES = 1

Item = TypeVar("Item")
Run = TypeVar("Run", bound=Callable[..., str])
_kinds: dict[str, Callable[..., str]] = {}


class Work:
    """What a running function can do with its task."""

    def __init__(self, task: LongTask) -> None:
        self.task = task
        self.user = task.user
        self._noted = float("-inf")

    def progress(self, done: int, total: int) -> None:
        # In the storage, not the database: the work may be inside a transaction, whose writes nobody else sees.
        if time.monotonic() - self._noted >= SECONDS_BETWEEN_NOTES:
            self._noted = time.monotonic()
            default_storage.delete(_progress_file(self.task))
            default_storage.save(_progress_file(self.task), ContentFile(b"%d" % min(99, 100 * done // max(total, 1))))

    def through(self, items: Iterable[Item], total: int) -> Iterator[Item]:
        for done, item in enumerate(items):
            self.progress(done, total)
            yield item

    def attach(self, name: str, content: IO[bytes]) -> None:
        self.task.files[name] = default_storage.save(f"{_folder(self.task)}/{name}", File(content))

    def show(self, html: str) -> None:
        """A rendered template, for the task's page."""
        self.task.html = html


def kind(run: Run) -> Run:
    _kinds[_name(run)] = run
    return run


def request(user: User, run: Callable[..., str], title: str, permission: str, /, **arguments: Any) -> LongTask:
    """Asking again for what is still under way gives the same task."""
    asked = {"user": user, "kind": _name(run), "arguments": arguments}
    return LongTask.objects.filter(state__in=[State.WAITING, State.RUNNING], **asked).first() or (
        LongTask.objects.create(title=title[:300], permission=permission, language=translation.get_language(), **asked)
    )


def page_of(task: LongTask) -> str:
    return reverse("admin:common_longtask_change", args=[task.pk])


def percent_of(task: LongTask) -> int | None:
    """None before the first note, and in the instant in which one replaces another."""
    try:
        with default_storage.open(_progress_file(task)) as file:
            return int(file.read())
    except (OSError, ValueError):
        return None


def do_due() -> None:
    features.load("tasks")
    for task in list(LongTask.objects.filter(state__in=[State.WAITING, State.RUNNING]).order_by("pk")):
        if task.state == State.RUNNING and _last_sign_of_life(task) > timezone.now() - PRESUMED_DEAD_AFTER:
            continue
        row, attempt = LongTask.objects.filter(pk=task.pk), task.attempt + 1
        unclaimed = row.filter(state=task.state, attempt=task.attempt)
        if unclaimed.update(state=State.RUNNING, attempt=attempt, started_at=timezone.now()):
            with translation.override(task.language):
                state, summary = _outcome(task, attempt)
            row.filter(attempt=attempt).update(state=state, summary=summary, html=task.html, files=task.files)


def discard_old() -> None:
    for task in list(LongTask.objects.filter(asked_at__lt=timezone.now() - KEPT_FOR)):
        try:
            names = default_storage.listdir(_folder(task))[1]
        except FileNotFoundError:
            names = []
        for name in names:
            default_storage.delete(f"{_folder(task)}/{name}")
        task.delete()


def _outcome(task: LongTask, attempt: int) -> tuple[State, str]:
    if attempt > ATTEMPTS:
        return State.FAILED, _("The worker stopped each time that it tried. Tell whoever runs this system.")
    if not task.user.has_perm(task.permission):
        return State.FAILED, _("You no longer have the permission that this needs.")
    try:
        return State.DONE, _kinds[task.kind](Work(task), **task.arguments)
    except Refused as refusal:
        return State.FAILED, refusal.detail
    except Exception as error:
        logger.exception("Background task %s failed", task.pk)
        if outages.is_outage(error):
            return State.FAILED, _("The disk was full or the database failed. Ask for it again later.")
        return State.FAILED, _("Something went wrong on our side. The cause is in the worker's log.")


def _last_sign_of_life(task: LongTask) -> datetime:
    started = task.started_at or task.asked_at
    try:
        return max(started, default_storage.get_modified_time(_progress_file(task)))
    except OSError:
        # The note may be in the middle of being replaced.
        time.sleep(0.1)
        return timezone.now() if default_storage.exists(_progress_file(task)) else started


def _name(run: Callable[..., str]) -> str:
    return f"{run.__module__}.{run.__name__}"


def _folder(task: LongTask) -> str:
    return f"long-work/{task.folder}"


def _progress_file(task: LongTask) -> str:
    return f"{_folder(task)}/progress"
