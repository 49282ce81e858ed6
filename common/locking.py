"""The one order in which locks are taken: the instance first, then books by id, then exposures."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

from common import sql

# Any number that no other advisory lock uses.
EXPOSURES_LOCK = 0x47554152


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


def lock_exposures() -> None:
    """Until the transaction ends, nobody else uses or changes a guarantee or a credit limit. Lock books first.

    There is one lock for all of them, so batches cannot take two in opposite orders. SQLite has one writer anyway.
    """
    if connection.vendor == "postgresql":
        sql.fetch(f"SELECT pg_advisory_xact_lock({EXPOSURES_LOCK})")
