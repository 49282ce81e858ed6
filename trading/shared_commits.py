"""Lets threads that wait for the same book share one transaction, and so one wait for the disk."""

import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Generic, TypeVar

Work = TypeVar("Work")
Result = TypeVar("Result")


@dataclass(slots=True)
class _Waiter(Generic[Work, Result]):
    work: Work
    result: Result | None = None


class SharedCommits(Generic[Work, Result]):
    """Whoever gets its turn does the work of all who wait, in order of arrival. Nobody waits for company."""

    def __init__(self, commit: Callable[[Sequence[Work]], Sequence[Result]]) -> None:
        self._commit = commit
        self._changed = threading.Condition()
        self._busy = False
        self._waiting: list[_Waiter[Work, Result]] = []

    def run(self, work: Work) -> Result:
        waiter: _Waiter[Work, Result] = _Waiter(work)
        with self._changed:
            self._waiting.append(waiter)
            self._changed.wait_for(lambda: waiter.result is not None or not self._busy)
            if waiter.result is not None:
                return waiter.result
            self._busy, group, self._waiting = True, self._waiting, []
        try:
            self._serve(group)
            return self._commit([work])[0] if waiter.result is None else waiter.result
        finally:
            with self._changed:
                self._busy = False
                self._changed.notify_all()

    def _serve(self, group: list[_Waiter[Work, Result]]) -> None:
        if len(group) < 2:
            return
        # After a failure each tries alone, so that an error reaches only the caller whose work raises it.
        with suppress(Exception):
            for waiter, result in zip(group, self._commit([each.work for each in group]), strict=True):
                waiter.result = result
