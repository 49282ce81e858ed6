import io
import json
import logging

import pytest
from django.test import Client
from django.urls import reverse

from mibgas_site.celery import app
from mibgas_site.monitoring.logs import JsonFormatter, TextFormatter
from mibgas_site.monitoring.redaction import redact
from tests.site.test_routes import named_routes

API_TOKEN = "0123456789abcdef" * 3


@pytest.fixture
def log():
    handler = logging.StreamHandler(io.StringIO())
    handler.setFormatter(JsonFormatter())
    handler.lines = lambda: [json.loads(line) for line in handler.stream.getvalue().splitlines()]
    logging.root.addHandler(handler)
    yield handler
    logging.root.removeHandler(handler)


def fail(*args):
    raise ValueError("cannot reach postgres://ana:" + "hunter2@db.example/market")


@pytest.mark.parametrize(
    ("text", "logged"),
    [
        ("redis://:p@ss/w@cache.example:6379/0 is down", "redis://[hidden]@cache.example:6379/0 is down"),
        ("https://key@ccp.example/in?sig=abc failed", "https://[hidden]@ccp.example/in?[hidden] failed"),
        ("Authorization: Bearer abcdefghijklmnop.q", "Authorization: Bearer [hidden]"),
        (f"KeyError: '{API_TOKEN}'", "KeyError: '[hidden]'"),
        ("host=db password='two words' user=ana", "host=db password=[hidden] user=ana"),
        ('{"new_password1": "two words", "a": 1}', '{"new_password1": [hidden], "a": 1}'),
        ("DETAIL:  Key (session_key)=(abc) already exists.\nnext", "DETAIL:  Key [hidden]\nnext"),
        (f"-----BEGIN PRIVATE KEY-----\n{'A' * 64}\n-----END", "-----BEGIN PRIVATE KEY-----[hidden]-----END"),
        ("refused: correct horse!", "refused: [hidden]"),
        ("refused: mail/password", "refused: [hidden]"),
        ("Started web as process 12 at http://127.0.0.1:8000/", "Started web as process 12 at http://127.0.0.1:8000/"),
    ],
)
def test_secrets_are_hidden(text, logged, monkeypatch):
    monkeypatch.setenv("MIBGAS_SIGNING_PASSWORD", "correct horse!")
    monkeypatch.setenv("MIBGAS_MAIL_URL", "smtp://ana:mail%2Fpassword@mail.example")
    assert redact(text) == logged


def test_every_one_time_link_is_hidden():
    links = [
        reverse(name, kwargs=dict.fromkeys(arguments, "s3cr3t"))
        for name, arguments in named_routes()
        if {"token", "secret"} & set(arguments)
    ]
    assert len(links) >= 5
    assert [link for link in links if "s3cr3t" in redact(link)] == []


def test_a_failed_request_is_logged_under_the_id_that_its_answer_bears(db, log, monkeypatch):
    monkeypatch.setattr("mibgas_site.health.read_state", fail)
    client = Client(raise_request_exception=False)
    ids = [client.get("/healthz?token=abc").headers["X-Request-ID"] for _ in range(2)]
    assert [line["request_id"] for line in log.lines()] == ids
    assert ids[0] != ids[1]
    line = log.lines()[0]
    assert (line["level"], line["method"], line["path"], line["status"]) == ("ERROR", "GET", "/healthz", 500)
    assert line["traceback"].endswith("ValueError: cannot reach postgres://[hidden]@db.example/market")

    log.setFormatter(TextFormatter())
    client.get("/healthz", headers={"X-Request-ID": "from-the-proxy"})
    text = log.stream.getvalue()
    assert "ERROR django.request [from-the-proxy]: Internal Server Error: /healthz\nTraceback" in text
    assert "postgres://ana:hunter2" not in text


def test_an_unfit_id_is_replaced(client):
    assert client.get("/livez", headers={"X-Request-ID": "two words here"}).headers["X-Request-ID"].isalnum()


def test_every_request_can_be_logged(db, client, log, caplog):
    client.get("/livez")
    caplog.set_level(logging.INFO, "mibgas_site.requests")
    client.get("/apply/verify/s3cr3t/")
    [line] = log.lines()
    assert line["path"] == "/apply/verify/[hidden]"
    assert line["milliseconds"] > 0
    assert "s3cr3t" not in log.stream.getvalue()


def test_a_failed_job_is_named(log, monkeypatch):
    monkeypatch.setattr("mibgas_site.health.note_heartbeat", fail)
    monkeypatch.setattr("mibgas_site.celery.close_old_connections", lambda: None)
    app.tasks["mibgas_site.tasks.office_heartbeat"].apply()
    logging.getLogger("mibgas_site").warning("Between jobs")
    assert [line.get("job") for line in log.lines()] == ["mibgas_site.tasks.office_heartbeat", None]
    assert "hunter2" not in log.lines()[0]["message"]
