"""Redis and PostgreSQL go away and the clock misbehaves. The tests share a market, each on later days than the last."""

import re
import threading
import time
import urllib.parse
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from itertools import count

import pytest

from tests.conftest import skip_outside_ci
from tests.system import servers
from tests.system.faults.stage import FUTURE, PASSWORD, Stage, assert_unavailable, cross_a_change_of_clocks, utc
from tests.system.harness import Instance
from tests.system.servers import wait_for

pytestmark = pytest.mark.system


@pytest.fixture(scope="module")
def database():
    if not servers.find_initdb():
        skip_outside_ci("PostgreSQL is not installed")
    with servers.PostgreSQL() as server:
        yield server


@pytest.fixture(scope="module")
def redis(program):
    program("redis-server")
    with servers.Redis() as server:
        yield server


@pytest.fixture(scope="module")
def stage(tmp_path_factory, database, redis):
    variables = {"DATABASE_URL": database.url, "REDIS_URL": redis.url, "MIBGAS_WEB_PROCESSES": "1"}
    with Instance(tmp_path_factory.mktemp("faults"), MIBGAS_ORDER_RATE="100", **variables) as instance:
        stage = Stage(instance, "2026-10-19", "web,sessions-worker,beat")
        started = instance.children
        yield stage
        assert instance.children == started
        stage.audit()


def page_after_signing_in(instance, username):
    browser = urllib.request.build_opener(urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor())
    address = f"{instance.url}/portal/login/"
    with browser.open(address) as form:
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', form.read().decode())[1]
    fields = {"csrfmiddlewaretoken": token, "username": username, "password": PASSWORD}
    with browser.open(address, urllib.parse.urlencode(fields).encode()) as page:
        return page.url.removeprefix(instance.url)


def test_without_redis_the_market_trades_and_its_prices_come_late(stage, redis):
    instance = stage.instance
    stage.go_to("2026-10-19", "09:00")
    stage.wait_for_a_job()
    redis.kill()
    try:
        for client in stage.clients:
            stage.order(client, "auction", "30")
        stage.move_clock("10:00")
        stage.trade("continuous", "30.5")
        assert page_after_signing_in(instance, "seller") == "/portal/"
        for path in "/", "/calendars/mibgas.ics":
            assert instance.request("GET", path)[0] == 200, path
        assert instance.request("GET", "/healthz")[1]["status"] == "no_redis"
        stage.move_clock("18:01")
        time.sleep(2)
        assert (True,) not in stage.of_contract("trading_dailyprice", "closed")
    finally:
        redis.start()

    stage.wait_for_close()
    auction, continuous = stage.of_contract("trading_trade", "origin, time")
    assert (auction[0], f"{utc(auction[1]):%T}", continuous[0]) == ("auction", "07:30:00", "continuous")
    assert [f"{utc(at):%T}" for (at,) in stage.of_contract("trading_session", "closed_at")] == ["16:00:00"]
    assert instance.request("GET", "/healthz")[1]["status"] == "ok"


def test_a_database_that_crashes_under_load_loses_and_doubles_nothing(stage, database):
    confirmed, turned_away, enough = {}, set(), threading.Event()

    def trade(client):
        for serial in count():
            ref = f"load-{serial}"
            while (answer := stage.try_order(client, ref))[0].status == 503:
                assert_unavailable(*answer)
                turned_away.add(client)
                time.sleep(0.2)
            assert answer[0].status in (200, 201), answer[1]
            confirmed[answer[1]["id"]] = ref
            if enough.is_set():
                return

    def wait_until(condition, what):
        wait_for(lambda: condition() or any(load.done() for load in loads), what)

    stage.go_to("2026-10-20", "10:00")
    with ThreadPoolExecutor(2) as pool:
        loads = [pool.submit(trade, client) for client in stage.clients]
        try:
            wait_until(lambda: len(confirmed) >= 20, "orders")
            database.kill()
            try:
                wait_until(lambda: len(turned_away) == 2, "both to be turned away")
                for path in "/", "/portal/login/", "/admin/login/":
                    response, page = stage.instance.exchange("GET", path)
                    assert (response.status, response.headers["Retry-After"]) == (503, "5"), path
                    assert b"unavailable for the moment" in page
            finally:
                database.start()
            wanted = len(confirmed) + 20
            wait_until(lambda: len(confirmed) >= wanted, "more orders")
        finally:
            enough.set()
    for load in loads:
        load.result()

    assert dict(stage.query("SELECT id, ref FROM trading_order WHERE ref LIKE 'load-%'")) == confirmed
    by_side = stage.query("SELECT count(*) FROM trading_order WHERE ref LIKE 'load-%' GROUP BY side")
    assert len(stage.of_contract("trading_trade", "id")) == min(by_side)[0]
    stage.move_clock("18:01")
    stage.wait_for_close()


def test_a_restart_between_requests_fails_none(stage, database):
    stage.go_to("2026-10-21", "10:00")
    stage.trade("before-restart")
    database.stop()
    database.start()
    for serial in range(8):
        stage.trade(f"after-restart-{serial}")


def test_a_clock_that_steps_back_turns_no_book_back(stage):
    stage.go_to("2026-10-22", "10:00")
    first = stage.order(stage.seller, "first")["id"]

    # Into the hour of the auction.
    stage.move_clock("09:00")
    second = stage.order(stage.seller, "second")["id"]
    assert stage.order(stage.buyer, "taker", quantity=2)["status"] == "filled"
    trades = stage.of_contract("trading_trade", "sell_order_id, origin, time")
    assert [trade[:2] for trade in trades] == [(first, "continuous"), (second, "continuous")]
    assert all(f"{utc(trade[2]):%T}" >= "08:00:00" for trade in trades)

    # From the next day to before the close.
    stage.go_to("2026-10-23", "00:10")
    stage.day = date(2026, 10, 22)
    stage.wait_for_close()
    prices = stage.of_contract("trading_dailyprice", "*")
    stage.move_clock("17:00")
    assert stage.try_order(stage.seller, "too-late")[1]["code"] == "wrong_phase"
    assert FUTURE.encode() in stage.instance.request("GET", "/")[1]
    stage.move_clock("18:01")
    stage.wait_for_a_job()
    assert stage.of_contract("trading_dailyprice", "*") == prices
    assert len(stage.of_contract("trading_session", "id")) == 1


def test_summer_time_ends(stage):
    cross_a_change_of_clocks(
        stage,
        before=date(2026, 10, 23),
        sunday=date(2026, 10, 25),
        after=date(2026, 10, 26),
        utc_hours=(7, 8),
        gas_day="2026-10-24T04:00Z/2026-10-25T05:00Z",
    )
