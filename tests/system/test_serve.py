import os
import signal
import socket

import psycopg
import pytest
import redis

from tests.system.harness import is_running
from tests.system.servers import free_port, wait_for

pytestmark = pytest.mark.system


def assert_all_stopped(instance):
    wait_for(lambda: not any(map(is_running, instance.children.values())), "the children to end", seconds=20)
    with pytest.raises(ConnectionRefusedError):
        instance.request("GET", "/healthz")


def test_children_that_die_are_restarted_and_ctrl_c_stops_them_all(instance):
    instance.start()
    instance.wait_for_workers()
    first = instance.children
    assert set(first) == {"web", "sessions-worker", "office-worker", "batch-worker", "beat"}

    for pid in first.values():
        os.kill(pid, signal.SIGKILL)
    wait_for(lambda: not set(first.values()) & set(instance.children.values()), "new children")
    instance.wait_until_healthy()
    instance.wait_for_workers()

    instance.process.send_signal(signal.SIGINT)
    assert instance.process.wait(30) == 0
    assert_all_stopped(instance)
    assert instance.output == f"Serving at {instance.url}/\n"
    assert "Traceback" not in instance.log


def test_a_stalled_office_worker_does_not_hold_up_sessions_and_nothing_outlives_a_killed_supervisor(instance):
    instance.start()
    instance.wait_for_workers()
    office = instance.children["office-worker"]

    def only_office_is_late():
        ages = instance.request("GET", "/healthz")[1]["seconds_since_worker_ran"]
        return ages["office"] > ages["sessions"] + 3

    os.kill(office, signal.SIGSTOP)
    try:
        wait_for(only_office_is_late, "sessions to go on alone")
    finally:
        os.kill(office, signal.SIGCONT)

    instance.process.kill()
    assert_all_stopped(instance)


def test_two_variables_switch_to_postgresql_and_redis(instance_at_scale):
    instance = instance_at_scale.start()
    instance.wait_for_workers()

    with psycopg.connect(instance.environment["DATABASE_URL"]) as database:
        assert database.execute("SELECT mode FROM common_instance").fetchall() == [("test",)]
    with redis.Redis.from_url(instance.environment["REDIS_URL"]) as server:
        assert server.keys("*heartbeat:sessions")
        assert server.keys("*kombu.binding*")
        assert not {"mibgas.sqlite3", "broker", "cache"} & {path.name for path in instance.data_dir.iterdir()}
        server.shutdown(nosave=True)
    status, health = instance.request("GET", "/healthz")
    assert (status, health["status"]) == (200, "no_redis")

    instance.process.terminate()
    assert instance.process.wait(30) == 0
    assert_all_stopped(instance)


def test_a_taken_port_is_named(instance):
    # Opened as another instance's web server opens it.
    with socket.create_server(("127.0.0.1", instance.port), reuse_port=True):
        assert f"Port {instance.port} is in use" in instance.run("serve", "--port", instance.port, status=2).stderr


def test_an_unreachable_redis_is_named(instance):
    instance.environment["REDIS_URL"] = f"redis://127.0.0.1:{free_port()}/0"
    assert "REDIS_URL" in instance.run("serve", "--port", instance.port, status=2).stderr


def test_only_the_named_processes_run_and_the_web_server_listens_only_where_it_is_told(instance):
    instance.launch("serve", "--host", "127.0.0.2", "--only", "web")

    wait_for(lambda: instance.output, "the address", seconds=300)
    assert instance.output == f"Serving at http://127.0.0.2:{instance.port}/\n"
    assert set(instance.children) == {"web"}
    with pytest.raises(ConnectionRefusedError):
        instance.request("GET", "/healthz")
