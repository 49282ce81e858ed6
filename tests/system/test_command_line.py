import sqlite3
from contextlib import closing

import pytest

from tests.system.servers import free_port

pytestmark = pytest.mark.system

PRINT_MODE = "from common.instance import read_state; print(read_state().mode)"


@pytest.mark.parametrize("kind", ["instance", "instance_at_scale"])
def test_commands_that_race_create_the_database_once(kind, request):
    instance = request.getfixturevalue(kind)
    racers = [instance.spawn("shell", "--verbosity=0", "--command", PRINT_MODE) for _ in range(3)]
    results = [racer.communicate(timeout=300) for racer in racers]

    assert [stdout for stdout, _ in results] == ["test\n"] * 3, results
    assert sum("Creating the database" in stderr for _, stderr in results) == 1


def test_a_database_is_live_by_default_stays_so_and_is_not_upgraded_in_passing(instance):
    del instance.environment["MIBGAS_MODE"]
    instance.environment["MIBGAS_DATA_DIR"] = "data"
    assert instance.evaluate(PRINT_MODE) == "live"
    assert instance.data_dir.stat().st_mode & 0o777 == 0o700

    instance.environment["MIBGAS_MODE"] = "test"
    assert instance.evaluate(PRINT_MODE) == "live"

    with closing(sqlite3.connect(instance.data_dir / "mibgas.sqlite3")) as database, database:
        database.execute("DELETE FROM django_migrations WHERE app = 'sessions'")
        database.execute("DROP TABLE django_session")
    assert "`migrate`" in instance.run("clearsessions", status=2).stderr
    instance.start().stop()
    instance.run("clearsessions")


@pytest.mark.parametrize("arguments", [["help"], ["serve", "--help"], ["makemigrations", "--check", "--dry-run"]])
def test_help_and_work_on_the_code_create_nothing(instance, arguments):
    assert instance.run(*arguments).stdout
    assert not instance.data_dir.exists()


@pytest.mark.parametrize(
    ("arguments", "variables", "message"),
    [
        (["serv"], {}, "no command 'serv'"),
        (["serve", "--port", "70000"], {}, "not a port"),
        (["clearsessions"], {"MIBGAS_MODE": "staging"}, "live or test"),
        (["clearsessions"], {"DATABASE_URL": "mibgas"}, "DATABASE_URL must look like"),
        (["clearsessions"], {"REDIS_URL": "localhost:6379"}, "REDIS_URL must look like"),
        (["clearsessions"], {"MIBGAS_VENV": "nowhere"}, "MIBGAS_VENV"),
    ],
)
def test_a_mistake_exits_2_and_creates_no_database(instance, arguments, variables, message):
    instance.environment |= variables
    assert message in instance.run(*arguments, status=2).stderr
    assert not (instance.data_dir / "mibgas.sqlite3").exists()


def test_an_unreachable_database_is_named_without_its_password(instance):
    instance.environment["DATABASE_URL"] = f"postgres://mibgas:hunter2@127.0.0.1:{free_port()}/market"
    message = instance.run("clearsessions", status=2).stderr
    assert "market on 127.0.0.1 cannot be used" in message
    assert "hunter2" not in message


def test_a_damaged_database_or_a_file_for_a_folder_is_named(instance):
    instance.data_dir.mkdir()
    damaged = instance.data_dir / "mibgas.sqlite3"
    damaged.write_text("not a database, " * 100)
    assert "not a database" in instance.run("clearsessions", status=2).stderr

    instance.environment["MIBGAS_DATA_DIR"] = str(damaged)
    assert "cannot be the data folder" in instance.run("clearsessions", status=2).stderr
