"""`/metrics`, for Prometheus. All but the order latency is read at the scrape, so every web process says the same."""

import math
from collections.abc import Callable, Iterator

from django.conf import settings
from django.db import Error as DatabaseError
from django.db.models import Count, Min, Q
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CollectorRegistry, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.exposition import CONTENT_TYPE_PLAIN_0_0_4
from prometheus_client.multiprocess import MultiProcessCollector
from prometheus_client.registry import Collector
from redis import RedisError

from common import mail, outbox
from common.models import Alert
from mibgas_site import health
from mibgas_site.monitoring.late_steps import oldest_due_step
from mibgas_site.monitoring.order_latency import counts_folder


@never_cache
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        raise Http404
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"):
        problem = "Send the header `Authorization: Bearer` with this instance's MIBGAS_METRICS_TOKEN.\n"
        return HttpResponse(problem, "text/plain", status=401, headers={"WWW-Authenticate": "Bearer"})
    registry = CollectorRegistry()
    registry.register(InstanceCollector())
    if counts_folder().is_dir():
        MultiProcessCollector(registry, str(counts_folder()))
    return HttpResponse(generate_latest(registry), CONTENT_TYPE_PLAIN_0_0_4)


class InstanceCollector(Collector):
    def collect(self) -> Iterator[Metric]:
        """A service that is down costs only its own figures."""
        up = GaugeMetricFamily("mibgas_service_up", "1 if the service answered this scrape.", labels=["service"])
        sources: dict[str, Callable[[], list[Metric]]] = {"database": _from_database, "cache": _from_cache}
        for service, read in sources.items():
            try:
                yield from read()
                up.add_metric([service], 1)
            except (DatabaseError, RedisError, OSError):
                up.add_metric([service], 0)
        yield up


def _from_database() -> list[Metric]:
    step = oldest_due_step()
    about = "How long the oldest session step that is due has waited."
    lateness = GaugeMetricFamily("mibgas_step_lateness_seconds", about, step.seconds_late if step else 0)
    unsettled = Alert.objects.filter(settled_at=None).count()
    return [
        lateness,
        GaugeMetricFamily("mibgas_open_alerts", "Alerts to staff not yet settled.", unsettled),
        *_outbox(),
    ]


def _outbox() -> list[Metric]:
    waiting = GaugeMetricFamily("mibgas_outbox_waiting", "Messages not yet delivered.", labels=["channel"])
    failing = GaugeMetricFamily("mibgas_outbox_failing", "Those whose last attempt failed.", labels=["channel"])
    oldest = GaugeMetricFamily("mibgas_outbox_oldest_seconds", "Age of the oldest that waits.", labels=["channel"])
    figures = {"waiting": Count("pk"), "failing": Count("pk", filter=~Q(last_error="")), "since": Min("created_at")}
    rows = {row["channel"]: row for row in outbox.waiting().order_by().values("channel").annotate(**figures)}
    now = timezone.now()
    for channel in sorted({*rows, mail.CHANNEL}):
        row = rows.get(channel, {"waiting": 0, "failing": 0, "since": now})
        waiting.add_metric([channel], row["waiting"])
        failing.add_metric([channel], row["failing"])
        oldest.add_metric([channel], (now - row["since"]).total_seconds())
    return [waiting, failing, oldest]


def _from_cache() -> list[Metric]:
    about = "Time since the queue's worker last reported; +Inf if it never has."
    silence = GaugeMetricFamily("mibgas_worker_silent_seconds", about, labels=["queue"])
    for queue, age in health.seconds_since_workers_ran().items():
        silence.add_metric([queue], math.inf if age is None else age)
    return [silence]
