"""Plain SQL for the few paths where the ORM costs more than the database does."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, transaction
from django.db.backends.utils import CursorWrapper

FEWEST_ROWS_TO_COPY = 8

_sqlite_writer = threading.Lock()


@contextmanager
def prompt_transaction() -> Iterator[None]:
    """A transaction for which this process's threads queue on a lock, since SQLite's own waiting writers sleep."""
    if connection.vendor == "sqlite" and not connection.in_atomic_block:
        with _sqlite_writer, transaction.atomic():
            yield
    else:
        with transaction.atomic():
            yield


def _cursor(*, numbered_places: bool = False) -> CursorWrapper:
    """On PostgreSQL, one whose statements the server prepares. Django's own has each one parsed and planned anew."""
    database: Any = connections[DEFAULT_DB_ALIAS]
    # A prepared statement leaves no text for the log of queries.
    if database.vendor != "postgresql" or database.queries_logged:
        return database.cursor()
    database.close_if_health_check_failed()
    database.ensure_connection()
    with database.wrap_database_errors:
        cursor = (database.Database.RawCursor if numbered_places else database.Database.Cursor)(database.connection)
    return database.make_cursor(cursor)


def fetch(statement: str, parameters: Sequence[Any] = ()) -> list[tuple[Any, ...]]:
    with _cursor() as cursor:
        cursor.execute(statement, parameters)
        return cursor.fetchall()


def execute_many(statement: str, rows: Sequence[Sequence[Any]]) -> None:
    if not rows:
        return
    with _cursor() as cursor:
        if len(rows) == 1:
            cursor.execute(statement, rows[0])
        else:
            cursor.executemany(statement, rows)


def insert_many(table: str, columns: tuple[str, ...], rows: Sequence[Sequence[Any]]) -> None:
    if len(rows) < FEWEST_ROWS_TO_COPY or connection.vendor != "postgresql":
        execute_many(insert_statement(table, columns), rows)
        return
    statement = f"COPY {table} ({_quoted(columns)}) FROM STDIN"
    with _cursor() as cursor, connection.wrap_database_errors, cursor.copy(statement) as copy:
        for row in rows:
            copy.write_row(row)


def execute_together(changes: Sequence[tuple[str, Sequence[Any]]]) -> None:
    """Statements, each with its values. PostgreSQL gets them as one, and runs them in no fixed order."""
    if connection.vendor == "postgresql" and not connection.queries_logged:
        statement = _as_one(tuple(statement for statement, _values in changes))
        with _cursor(numbered_places=True) as cursor:
            cursor.execute(statement, [value for _statement, values in changes for value in values])
        return
    with _cursor() as cursor:
        for statement, values in changes:
            cursor.execute(statement, values)


@cache
def _as_one(statements: tuple[str, ...]) -> str:
    """With `$1` for the first `%s`, and so on: psycopg would parse a statement of so many values at every call."""
    parts = ", ".join(f"change_{number} AS ({each})" for number, each in enumerate(statements))
    return f"WITH {parts} SELECT" % tuple(f"${number + 1}" for number in range(parts.count("%s")))


@cache
def insert_statement(table: str, columns: tuple[str, ...], rows: int = 1) -> str:
    return f"INSERT INTO {table} ({_quoted(columns)}) VALUES {', '.join([places(columns)] * rows)}"


def _quoted(columns: Sequence[str]) -> str:
    return ", ".join(f'"{column}"' for column in columns)


def for_update() -> str:
    return " FOR UPDATE" if connection.features.has_select_for_update else ""


def places(values: Sequence[Any]) -> str:
    """The parenthesis of an IN clause."""
    return f"({', '.join(['%s'] * len(values)) or 'NULL'})"
