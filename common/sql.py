"""Plain SQL for the few paths where the ORM costs more than the database does."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any

from django.db import connection, transaction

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


def fetch(statement: str, parameters: Sequence[Any] = ()) -> list[tuple[Any, ...]]:
    with connection.cursor() as cursor:
        cursor.execute(statement, parameters)
        return cursor.fetchall()


def execute_many(statement: str, rows: Sequence[Sequence[Any]]) -> None:
    if not rows:
        return
    with connection.cursor() as cursor:
        if len(rows) == 1:
            cursor.execute(statement, rows[0])
        else:
            cursor.executemany(statement, rows)


@cache
def insert_statement(table: str, columns: tuple[str, ...]) -> str:
    names = ", ".join(f'"{column}"' for column in columns)
    return f"INSERT INTO {table} ({names}) VALUES ({', '.join(['%s'] * len(columns))})"


def for_update() -> str:
    return " FOR UPDATE" if connection.features.has_select_for_update else ""


def places(values: Sequence[Any]) -> str:
    """The parenthesis of an IN clause."""
    return f"({', '.join(['%s'] * len(values)) or 'NULL'})"
