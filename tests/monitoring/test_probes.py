from unittest.mock import Mock

from django.db import OperationalError
from redis import RedisError


def test_without_the_database_the_instance_lives_but_is_not_ready(client, monkeypatch):
    monkeypatch.setattr("mibgas_site.health.read_state", Mock(side_effect=OperationalError))
    assert [client.get(path).status_code for path in ("/livez", "/readyz", "/healthz")] == [200, 503, 503]


def test_without_redis_it_is_ready_and_says_so(db, client, monkeypatch):
    monkeypatch.setattr("mibgas_site.health.seconds_since_workers_ran", Mock(side_effect=RedisError))
    response = client.get("/healthz")
    assert (response.status_code, response.json()["status"]) == (200, "no_redis")


def test_a_demo_that_is_starting_logs_no_error(db, client, settings, caplog):
    settings.DEMO = "quiet"
    assert client.get("/healthz").status_code == 503
    assert caplog.records == []
