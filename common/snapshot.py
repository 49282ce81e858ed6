"""Reads the database as it stood at one moment, while the market goes on."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from django.db import connections, transaction


@contextmanager
def snapshot(using: str = "default") -> Iterator[None]:
    """A transaction for reading, which takes no lock that a writer needs. Within another, it is that one."""
    connection = connections[using]
    if connection.in_atomic_block:
        yield
    elif connection.vendor == "postgresql":
        with transaction.atomic(using):
            with connection.cursor() as cursor:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    else:
        with _deferred_transaction(connection):
            yield


def _deferred_transaction(sqlite: Any) -> ExitStack:
    # Ours begin IMMEDIATE, which takes the one write lock. Connecting sets the mode, so that comes first.
    sqlite.ensure_connection()
    usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
    try:
        begun = ExitStack()
        begun.enter_context(transaction.atomic(sqlite.alias))
        return begun
    finally:
        sqlite.transaction_mode = usual
