import math
import os
from datetime import timedelta
from unittest.mock import Mock

import pytest
from django.core.cache import cache
from django.db import OperationalError, connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from agents.tokens import issue_token
from common import mail, outbox
from mibgas_site import health
from mibgas_site.monitoring import order_latency
from tests.factories import make_agent, make_agent_user
from trading.sessions import run_due_steps

TOKEN = "a-token-for-prometheus-and-no-other"


@pytest.fixture
def scrape(db, settings, tmp_path, monkeypatch):
    settings.METRICS_TOKEN, settings.DATA_DIR = TOKEN, tmp_path
    monkeypatch.setenv("PROMETHEUS_MULTIPROC_DIR", "")

    def scrape():
        text = Client().get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
        samples = [sample for family in text_string_to_metric_families(text) for sample in family.samples]
        return {(each.name, *(value for _, value in sorted(each.labels.items()))): each.value for each in samples}

    return scrape


def test_metrics_are_off_without_a_token_and_closed_to_any_other(client, db, settings, scrape):
    for header in ("", "Bearer ", f"Bearer {TOKEN}x", "Bearer ñ"):
        assert client.get("/metrics", headers={"Authorization": header}).status_code == 401
    settings.METRICS_TOKEN = ""
    assert client.get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404


def test_orders_are_counted_at_no_query_and_a_due_step_is_timed(scrape, set_clock, settings):
    set_clock("2026-11-03 10:00")
    run_due_steps()
    agent = make_agent()
    headers = {"Authorization": f"Token {issue_token(None, make_agent_user(agent, 'trader'), agent)}"}

    def send(ref, quantity=1):
        order = {"ref": ref, "product": "GMES 2702", "side": "buy", "quantity": quantity, "price": "30.00"}
        with CaptureQueriesContext(connection) as queries:
            Client().post("/api/v1/orders/", order, "application/json", headers=headers)
        return len(queries)

    send("warm")
    send("refused", quantity=-1)
    timed = send("timed")
    settings.METRICS_TOKEN = ""
    assert send("untimed") == timed
    settings.METRICS_TOKEN = TOKEN
    figures = scrape()
    counts = [figures["mibgas_order_seconds_count", "new", outcome] for outcome in ("accepted", "refused", "failed")]
    assert counts == [2, 1, 0]
    assert figures["mibgas_step_lateness_seconds",] == 0
    set_clock("2026-11-03 18:02")
    assert scrape()["mibgas_step_lateness_seconds",] == 120


def test_processes_add_up_and_only_the_first_of_a_new_start_clears_the_counts(scrape):
    def order_in_another_process(seconds):
        if not (child := os.fork()):
            try:
                order_latency._series.__wrapped__(order_latency.counts_folder())["new", "accepted"].observe(seconds)
            finally:
                os._exit(0)
        os.waitpid(child, 0)

    order_in_another_process(64)
    assert scrape()["mibgas_order_seconds_count", "new", "accepted"] == 0
    order_in_another_process(1)
    order_in_another_process(2)
    assert scrape()["mibgas_order_seconds_sum", "new", "accepted"] == 3


def test_the_outbox_and_the_workers_are_shown_and_outlast_the_database(scrape, monkeypatch):
    assert scrape()["mibgas_outbox_waiting", mail.CHANNEL] == 0
    old, _new = (outbox.send(mail.CHANNEL, "ana@agent.example", "Hello", b"") for _ in range(2))
    outbox.waiting().filter(pk=old.pk).update(last_error="down", created_at=timezone.now() - timedelta(hours=1))
    cache.delete("heartbeat:batch")
    health.note_heartbeat("sessions")
    figures = scrape()
    assert (figures["mibgas_outbox_waiting", mail.CHANNEL], figures["mibgas_outbox_failing", mail.CHANNEL]) == (2, 1)
    assert 3600 <= figures["mibgas_outbox_oldest_seconds", mail.CHANNEL] < 3700
    assert figures["mibgas_worker_silent_seconds", "batch"] == math.inf

    monkeypatch.setattr("mibgas_site.monitoring.metrics.oldest_due_step", Mock(side_effect=OperationalError))
    figures = scrape()
    assert (figures["mibgas_service_up", "database"], figures["mibgas_service_up", "cache"]) == (0, 1)
    assert figures["mibgas_worker_silent_seconds", "sessions"] < 100
