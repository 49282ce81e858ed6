"""The Celery app: one task and one beat entry for each job of `common.jobs`."""

import logging
import time
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from typing import Any

from celery import Celery, signals
from celery.schedules import schedule
from django.conf import settings
from django.db import close_old_connections

from mibgas_site.start import load_django

load_django()

from common import connections, outages  # noqa: E402
from common.jobs import Job, all_jobs  # noqa: E402
from mibgas_site.monitoring.logs import current_job  # noqa: E402
from mibgas_site.processes.turns import run_in_turn  # noqa: E402

logger = logging.getLogger(__name__)

LONG_AGO = datetime(2000, 1, 1, tzinfo=UTC)
_MONOTONIC_ZERO = datetime.now(UTC) - timedelta(seconds=time.monotonic())


def _steady_now() -> datetime:
    """By the host's own clock, beat would send nothing for as long as that had stepped back."""
    return _MONOTONIC_ZERO + timedelta(seconds=time.monotonic())


def _broker() -> dict[str, Any]:
    if settings.REDIS_URL:
        return {"broker_url": settings.REDIS_URL, "broker_transport_options": {"global_keyprefix": "mibgas:"}}
    folder = str(settings.DATA_DIR / "broker")
    return {
        "broker_url": "filesystem://localhost",
        "broker_transport": "mibgas_site.embedded:Transport",
        "broker_transport_options": {"data_folder_in": folder, "data_folder_out": folder},
    }


def _task(job: Job) -> Callable[[], None]:
    def task() -> None:
        connections.drop_if_ended()
        try:
            run_in_turn(job)
        except Exception as error:
            if not outages.is_outage(error):
                raise
            logger.error("%s waits for its next run: %s", job.name, outages.describe(error))

    return task


def _beat_entry(job: Job) -> dict[str, Any]:
    return {
        "task": job.name,
        "schedule": schedule(job.every_seconds, nowfun=_steady_now),
        # Due as soon as beat starts, so an instance that was down catches up at once.
        "last_run_at": LONG_AGO,
        # A run that has waited this long has a successor behind it.
        "options": {"queue": job.queue, "expires": 2 * job.every_seconds},
    }


# Celery's Django support would reconnect to the database for every task.
app = Celery("mibgas", fixups=[])
app.conf.update(
    **_broker(),
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    # Kept in memory: what is due is in the database.
    beat_scheduler="celery.beat:Scheduler",
    beat_schedule={job.name: _beat_entry(job) for job in all_jobs()},
    task_default_queue="office",
    task_ignore_result=True,
    worker_enable_remote_control=False,
    worker_redirect_stdouts=False,
)
for _job in all_jobs():
    app.task(_task(_job), name=_job.name, shared=False)


@signals.setup_logging.connect
def _keep_djangos_logging(**kwargs: Any) -> None:
    """Celery leaves logging alone when this signal has a receiver."""


@signals.task_prerun.connect
def _name_job_in_logs(task: Any, **kwargs: Any) -> None:
    current_job.set(task.name)


@signals.task_postrun.connect
def _forget_job(**kwargs: Any) -> None:
    current_job.set(None)


@signals.task_postrun.connect
def _drop_broken_connection(**kwargs: Any) -> None:
    close_old_connections()
