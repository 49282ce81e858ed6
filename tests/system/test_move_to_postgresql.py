"""The demo moves from SQLite to PostgreSQL. Both are read here with their own drivers, not through the product."""

import json
import sqlite3
from contextlib import closing
from datetime import UTC, date, datetime, time
from uuid import UUID

import psycopg
import pytest

from tests.conftest import skip_outside_ci
from tests.system import servers

pytestmark = pytest.mark.system

TABLES = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
REVISION = "SELECT revision FROM common_instance"
LOSE_AN_INVOICE = "from invoicing.models import InvoiceSeries; InvoiceSeries(code='F2026', last_sequence=1).save()"


@pytest.fixture
def url():
    if not servers.find_initdb():
        skip_outside_ci("PostgreSQL is not installed")
    with servers.postgresql() as address:
        yield address


def opened(file):
    return closing(sqlite3.connect(file, isolation_level=None))


def as_sqlite_holds_it(value):
    if isinstance(value, datetime):
        return str(value.astimezone(UTC).replace(tzinfo=None))
    if isinstance(value, date | time):
        return str(value)
    return value.hex if isinstance(value, UUID) else value


def rows_of(table, sqlite, postgresql):
    """Each database's rows, in one form and order."""
    cursor = postgresql.execute(f'SELECT * FROM "{table}"')
    names = ", ".join(f'"{column.name}"' for column in cursor.description)
    is_json = [column.type_display == "jsonb" for column in cursor.description]
    before = [
        [json.loads(value) if parse and value else value for value, parse in zip(row, is_json, strict=True)]
        for row in sqlite.execute(f'SELECT {names} FROM "{table}"')
    ]
    after = [list(map(as_sqlite_holds_it, row)) for row in cursor]
    return [sorted(rows, key=lambda row: row[0]) for rows in (before, after)]


def test_a_target_with_tables_or_a_failed_audit_leaves_both_databases_as_they_were(instance, url):
    instance.evaluate(LOSE_AN_INVOICE)
    instance.environment["DATABASE_URL"] = url
    file = instance.data_dir / "mibgas.sqlite3"
    with opened(file) as sqlite:
        before = list(sqlite.iterdump())

    with psycopg.connect(url) as postgresql:
        postgresql.execute("CREATE TABLE somebody_elses (id int)")
    assert "already has tables" in instance.run("move_to_postgresql", status=2).stderr
    with psycopg.connect(url) as postgresql:
        postgresql.execute("DROP TABLE somebody_elses")
    failed = instance.run("move_to_postgresql", status=1)

    assert "Series F2026 has given 1 numbers" in failed.stdout
    assert "Nothing was moved" in failed.stderr
    with psycopg.connect(url) as postgresql, opened(file) as sqlite:
        assert postgresql.execute(TABLES).fetchall() == []
        assert list(sqlite.iterdump()) == before
    assert not list(instance.data_dir.glob("move*"))


def test_the_demo_moves_whole_with_its_guards_and_counters(demo_copy, url, request):
    demo_copy.environment["DATABASE_URL"] = url
    with opened(demo_copy.data_dir / "mibgas.sqlite3") as running:
        running.execute(REVISION).fetchall()
        assert "Stop the instance" in demo_copy.run("move_to_postgresql", status=2).stderr

    assert "checks hold" in demo_copy.run("move_to_postgresql").stdout

    postgresql = psycopg.connect(url, autocommit=True)
    request.addfinalizer(postgresql.close)
    with opened(demo_copy.data_dir / "moved-to-postgresql.sqlite3") as sqlite:
        tables = {name for (name,) in sqlite.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
        assert {name for (name,) in postgresql.execute(TABLES)} == tables - {"sqlite_sequence"}
        for table in tables - {"sqlite_sequence", "django_migrations", "common_instance", "common_auditentry"}:
            before, after = rows_of(table, sqlite, postgresql)
            assert before == after, table
            assert before or table not in ("trading_journalentry", "trading_trade", "invoicing_invoice")
        before, after = rows_of("common_auditentry", sqlite, postgresql)
        assert before == after[:-1]
        assert "instance.moved_to_postgresql" in after[-1]
        mode_and_clock = "SELECT mode, clock_offset_microseconds FROM common_instance"
        assert postgresql.execute(mode_and_clock).fetchall() == sqlite.execute(mode_and_clock).fetchall()

        counters = "SELECT name, seq FROM sqlite_sequence WHERE name != 'django_migrations'"
        for table, last_id in sqlite.execute(counters):
            assert (
                postgresql.execute("SELECT nextval(pg_get_serial_sequence(%s, 'id'))", [table]).fetchone()[0] > last_id
            )
        triggers = {name[:63] for (name,) in sqlite.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")}
        assert {
            name for (name,) in postgresql.execute("SELECT tgname FROM pg_trigger WHERE NOT tgisinternal")
        } == triggers

    with pytest.raises(psycopg.IntegrityError, match="append-only"):
        postgresql.execute("DELETE FROM trading_journalentry")
    revision = postgresql.execute(REVISION).fetchall()
    postgresql.execute("UPDATE agents_agent SET status = status")
    assert postgresql.execute(REVISION).fetchall() != revision

    del demo_copy.environment["DATABASE_URL"]
    assert "has moved to PostgreSQL" in demo_copy.run("audit", status=2).stderr
    assert not (demo_copy.data_dir / "mibgas.sqlite3").exists()
