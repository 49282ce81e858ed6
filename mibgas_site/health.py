"""Liveness and readiness, for load balancers and monitors."""

import logging
import time
from typing import get_args

from django.conf import settings
from django.core.cache import cache
from django.db import Error as DatabaseError
from django.http import HttpRequest, JsonResponse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from redis import RedisError

from common.instance import read_state
from common.jobs import Queue

logger = logging.getLogger(__name__)


def note_heartbeat(queue: Queue) -> None:
    cache.set(f"heartbeat:{queue}", time.time(), timeout=None)


def seconds_since_workers_ran() -> dict[str, float | None]:
    heartbeats = {queue: cache.get(f"heartbeat:{queue}") for queue in get_args(Queue)}
    return {queue: None if at is None else max(round(time.time() - at, 1), 0.0) for queue, at in heartbeats.items()}


@never_cache
@require_safe
def livez(request: HttpRequest) -> JsonResponse:
    """Asks no other service: restarting this process would not mend one."""
    return JsonResponse({"status": "ok"})


@never_cache
@require_safe
def healthz(request: HttpRequest) -> JsonResponse:
    """A silent worker or Redis is reported but is no reason to turn agents away: order entry needs neither."""
    try:
        mode = read_state().mode
    except DatabaseError as error:
        logger.error("Health check failed: %s", error)
        return JsonResponse({"status": "no_database"}, status=503)
    if settings.DEMO and not settings.DEMO_ACCESS_FILE.exists():
        # A script that waits for a 200 goes on to read that file.
        return JsonResponse({"status": "starting"}, status=503)
    try:
        status, ages = "ok", seconds_since_workers_ran()
    except RedisError as error:
        logger.warning("Redis does not answer: %s", error)
        status, ages = "no_redis", dict.fromkeys(get_args(Queue))
    return JsonResponse({"status": status, "mode": mode, "seconds_since_worker_ran": ages})
