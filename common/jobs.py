"""Recurring work. An app lists its jobs in its `tasks` module; beat sends each to a worker.

A job takes no arguments and works out from the database what is due, so a lost, late or doubled run changes nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from common import features

Queue = Literal["sessions", "office", "batch"]


@dataclass(frozen=True)
class Job:
    name: str
    run: Callable[[], None]
    every_seconds: int
    queue: Queue


_jobs: dict[str, Job] = {}


def job(*, every_seconds: int, queue: Queue = "office") -> Callable[[Callable[[], None]], Callable[[], None]]:
    """`sessions` is for short work that must be on time; `batch`, for what can take more than a few seconds."""

    def register(run: Callable[[], None]) -> Callable[[], None]:
        name = f"{run.__module__}.{run.__name__}"
        _jobs[name] = Job(name, run, every_seconds, queue)
        return run

    return register


def all_jobs() -> list[Job]:
    features.load("tasks")
    return sorted(_jobs.values(), key=lambda job: job.queue != "sessions")


def run_all() -> None:
    """Do everything that is due, here and now."""
    for due in all_jobs():
        due.run()
