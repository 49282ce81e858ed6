"""Moves an instance from its SQLite file into the empty PostgreSQL database of DATABASE_URL: all of it, or nothing."""

import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.db import DEFAULT_DB_ALIAS, DatabaseError, connection, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper

from common import audit
from common.errors import Refused
from mibgas_site import database
from mibgas_site.backup import in_use, tables

SOURCE = "sqlite"


def move(check: Callable[[], None]) -> int:
    """Returns the number of rows. `check` sees them before they are committed, and undoes the move by raising."""
    if connection.vendor != "postgresql":
        raise Refused("no_target", "Set DATABASE_URL to the empty PostgreSQL database that the instance is to move to.")
    file = settings.DATA_DIR / database.SQLITE_FILE
    if not file.is_file():
        raise Refused("no_source", f"There is no SQLite database to move: {file} does not exist.")
    with in_use.alone(), database.setup_lock(), _held_alone(file) as source:
        if connection.introspection.table_names():
            detail = f"The database {database.describe()} already has tables. The move needs an empty one."
            raise Refused("not_empty", detail)
        if database.is_outdated(source):
            detail = f"{file} is from an earlier release. Run `migrate` without DATABASE_URL, then move it."
            raise Refused("outdated", detail)
        rows = _copy(check)
    file.rename(file.with_name(database.MOVED_SQLITE_FILE))
    return rows


def _copy(check: Callable[[], None]) -> int:
    with tempfile.TemporaryDirectory(prefix="move-", dir=settings.DATA_DIR) as folder:
        contents = tables.dump(Path(folder), SOURCE)
        rows = sum(contents.rows.values())
        with transaction.atomic():
            tables.load(Path(folder), contents)
            with connection.cursor() as cursor:
                # Without statistics, the first queries would be planned as for empty tables.
                cursor.execute("ANALYZE")
            audit.record(None, "instance.moved_to_postgresql", rows=rows)
            check()
    return rows


@contextmanager
def _held_alone(file: Path) -> Iterator[BaseDatabaseWrapper]:
    """SQLite grants this lock only if no other process has the file open, and keeps them all out until it is closed."""
    options = {"timeout": 2, "init_command": "PRAGMA locking_mode=EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT"}
    place = {"ENGINE": "django.db.backends.sqlite3", "NAME": file, "OPTIONS": options}
    connections.settings[SOURCE] = connections.configure_settings({DEFAULT_DB_ALIAS: place})[DEFAULT_DB_ALIAS]
    source = connections[SOURCE]
    try:
        try:
            source.ensure_connection()
        except DatabaseError as error:
            if "locked" in str(error):
                raise Refused("running", f"{file} is in use. Stop the instance, then move it.") from error
            raise Refused("bad_source", f"{file} cannot be read: {error}.") from error
        yield source
    finally:
        source.close()
        del connections[SOURCE], connections.settings[SOURCE]
