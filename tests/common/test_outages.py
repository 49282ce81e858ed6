import errno
import sqlite3
from types import SimpleNamespace

import psycopg.errors
import pytest
import redis
from django.db import Error, connection
from django.db.utils import DatabaseErrorWrapper
from django.test import Client

from common import shared_cache
from common.outages import is_outage
from common.token_buckets import RedisBuckets
from tests.system import servers

FULL = OSError(errno.ENOSPC, "No space left on device")


def as_django_raises_it(module, act):
    with pytest.raises(Error) as caught, DatabaseErrorWrapper(SimpleNamespace(Database=module)):
        act()
    return caught.value


def raising(error):
    def act(*arguments, **options):
        raise error

    return act


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("DiskFull", True),
        ("AdminShutdown", True),
        ("ReadOnlySqlTransaction", True),
        ("UniqueViolation", False),
        ("ProgramLimitExceeded", False),
    ],
)
def test_postgresqls_errors_are_told_apart(name, expected):
    assert is_outage(as_django_raises_it(psycopg, raising(getattr(psycopg.errors, name)()))) is expected


def test_sqlites_full_disk_is_an_outage_and_its_missing_table_is_not():
    database = sqlite3.connect(":memory:")
    database.executescript("CREATE TABLE kept (content); PRAGMA max_page_count = 2")
    assert is_outage(as_django_raises_it(sqlite3, lambda: database.execute("INSERT INTO kept VALUES (zeroblob(1e5))")))
    assert not is_outage(as_django_raises_it(sqlite3, lambda: database.execute("SELECT * FROM missing")))
    database.close()


def test_an_outage_does_not_hide_a_fault_that_came_with_it():
    assert is_outage(ExceptionGroup("books", [FULL, redis.ConnectionError()]))
    assert not is_outage(ExceptionGroup("books", [FULL, KeyError()]))


@pytest.mark.parametrize(("error", "status", "code"), [(FULL, 503, "unavailable"), (KeyError(), 500, "server_error")])
@pytest.mark.parametrize("in_middleware", [False, True])
def test_a_program_gets_a_code_wherever_the_failure_strikes(db, monkeypatch, error, status, code, in_middleware):
    if in_middleware:
        monkeypatch.setattr("django.middleware.common.CommonMiddleware.process_request", raising(error))
    with connection.execute_wrapper(raising(error)):
        response = Client(raise_request_exception=False).get("/api/v1/orders/", headers={"Authorization": "Token x"})
    assert (response.status_code, response.json()["code"]) == (status, code)
    assert ("Retry-After" in response) == (status == 503)


def test_what_the_shared_cache_cannot_keep_is_still_made_only_once(monkeypatch):
    away = raising(redis.ConnectionError())
    monkeypatch.setattr(shared_cache, "cache", SimpleNamespace(get=away, set=away))
    made = []
    for _ in range(2):
        assert shared_cache.get_or_make("outage-test", lambda: made.append(1) or b"report", 60) == b"report"
    assert made == [1]


@pytest.mark.system
def test_a_step_back_of_rediss_clock_locks_nobody_out(program):
    program("redis-server")
    with servers.Redis() as server, redis.Redis.from_url(server.url) as client:
        buckets = RedisBuckets(server.url)
        assert buckets.take("orders:1", 1, 10) == 0
        # As if the bucket had been emptied by a clock an hour ahead.
        client.hincrbyfloat("mibgas:rate:orders:1:1", "at", 3600)
        assert 0 < buckets.take("orders:1", 1, 1) <= 1
        servers.wait_for(lambda: buckets.take("orders:1", 1, 1) == 0, "a token", seconds=10)
