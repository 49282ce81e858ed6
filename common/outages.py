"""Telling a failure of what the product stands on, which passes, from a fault in the product, which does not."""

import errno
import sqlite3

from django.db import Error, InterfaceError, OperationalError
from redis import RedisError

NO_ROOM = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG}
SQLITE_RESULTS = {
    sqlite3.SQLITE_BUSY,
    sqlite3.SQLITE_CANTOPEN,
    sqlite3.SQLITE_FULL,
    sqlite3.SQLITE_IOERR,
    sqlite3.SQLITE_READONLY,
}
# Classes of SQLSTATE: connection, read-only server, deadlock, resources, lock timeout, shutdown, input and output.
POSTGRESQL_STATES = ("08", "25006", "40", "53", "55P03", "57", "58")


def is_outage(error: BaseException | None) -> bool:
    """The database or Redis is away, or the disk is full: the same work can succeed later."""
    if error is None:
        return False
    if isinstance(error, BaseExceptionGroup):
        return all(map(is_outage, error.exceptions))
    if isinstance(error, OSError):
        return error.errno in NO_ROOM
    if isinstance(error, Error):
        # Rolling back after an outage can fail in its turn, with an error that says nothing of the cause.
        return _database_is_away(error) or is_outage((error.__cause__ or error).__context__)
    return isinstance(error, RedisError)


def describe(error: BaseException) -> str:
    """On one line, for the log."""
    while isinstance(error, BaseExceptionGroup):
        error = error.exceptions[0]
    return " ".join(f"{type(error).__name__}: {error}".split())


def _database_is_away(error: Error) -> bool:
    cause = error.__cause__
    if isinstance(cause, sqlite3.Error):
        # The low byte is the primary result code.
        return getattr(cause, "sqlite_errorcode", 0) & 0xFF in SQLITE_RESULTS
    if state := getattr(cause, "sqlstate", None):
        return state.startswith(POSTGRESQL_STATES)
    return cause is not None and isinstance(error, OperationalError | InterfaceError)
