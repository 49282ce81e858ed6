from datetime import UTC, datetime, timedelta
from queue import Empty

import pytest
from celery.beat import ScheduleEntry
from kombu import Connection

from common.jobs import all_jobs
from mibgas_site.celery import app
from mibgas_site.embedded import Transport


def test_every_job_is_a_task_that_beat_sends_to_its_queue_with_an_expiry():
    assert {job.queue for job in all_jobs()} == {"sessions", "office", "batch"}
    for job in all_jobs():
        entry = app.conf.beat_schedule[job.name]
        assert entry["task"] in app.tasks
        assert entry["schedule"].seconds == job.every_seconds
        assert entry["options"]["queue"] == job.queue
        assert entry["options"]["expires"] >= job.every_seconds


def test_beat_keeps_its_pace_when_the_hosts_clock_steps_back(monkeypatch):
    just_sent = next(ScheduleEntry(app=app, **app.conf.beat_schedule["trading.tasks.run_sessions"]))
    monkeypatch.setattr(app, "now", lambda: datetime.now(UTC) - timedelta(hours=1))
    assert just_sent.is_due().next <= 1


def test_the_embedded_broker_keeps_order_and_passes_over_unfinished_messages(tmp_path):
    (tmp_path / "0_cut-short.office.msg").touch()
    (tmp_path / "1_being-written.draft").write_text("{")
    options = {"data_folder_in": str(tmp_path), "data_folder_out": str(tmp_path)}
    with Connection(transport=Transport, transport_options=options) as connection:
        for queue, number in [("office", 1), ("sessions", 2), ("office", 3)]:
            connection.Producer().publish(number, routing_key=queue)
        office = connection.SimpleQueue("office", no_ack=True)

        assert [office.get_nowait().payload, office.get_nowait().payload] == [1, 3]
        with pytest.raises(Empty):
            office.get_nowait()
