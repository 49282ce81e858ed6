"""Whether anything is using the instance, for work that must have it to itself."""

import fcntl
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.db import connection

from common.errors import Refused
from mibgas_site import database


@contextmanager
def alone() -> Iterator[None]:
    """Refuses a running instance, and keeps this host's commands from starting meanwhile."""
    with database.open_lock_file(database.IN_USE_LOCK) as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise _running("A command is running on this data folder") from None
        # The lock knows nothing of other hosts, or of processes that were started one by one.
        if _others_are_connected():
            raise _running(f"Another program is connected to the database {database.describe()}")
        yield


def _running(sign: str) -> Refused:
    return Refused("running", f"{sign}. Stop the instance first.")


def _others_are_connected() -> bool:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid() "
                "AND usename IS NOT NULL AND coalesce(backend_type, 'client backend') = 'client backend'"
            )
            return cursor.fetchone() is not None
    connection.close()
    path = Path(connection.settings_dict["NAME"])
    if not path.exists():
        return False
    # With a write-ahead log, even an idle connection holds a lock that denies this.
    with closing(sqlite3.connect(path, timeout=0)) as probe:
        try:
            probe.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK")
        except sqlite3.DatabaseError as error:
            return error.sqlite_errorname.startswith("SQLITE_BUSY")
    return False
