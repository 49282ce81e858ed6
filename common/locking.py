"""The one order in which locks are taken: the instance first, then books by id."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction


@contextmanager
def back_office_transaction(*, savepoint: bool = True) -> Iterator[None]:
    """A transaction, or decorator, that holds the instance's lock: for all that audits or changes reference data.

    Order entry and session steps never wait for this lock on PostgreSQL. SQLite has one writer anyway.
    """
    with transaction.atomic(savepoint=savepoint):
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT 1 FROM common_instance FOR UPDATE")
        yield
