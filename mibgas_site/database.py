"""Creating and upgrading the database, once, however many processes ask at the same time."""

import fcntl
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TextIO

from django.apps import apps
from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, OperationalError, connection
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.executor import MigrationExecutor

from mibgas_site.data_folder import create_data_dir

ADVISORY_LOCK = int.from_bytes(b"mibgas")
SQLITE_FILE = "mibgas.sqlite3"
MOVED_SQLITE_FILE = "moved-to-postgresql.sqlite3"
IN_USE_LOCK = "in-use.lock"


def prepare(*, upgrade: bool, allow_outdated: bool = False) -> None:
    """Create the database if it is empty. One from an earlier release is changed only with `upgrade`."""
    _mark_in_use()
    if stored_mode() is None:
        with setup_lock():
            if stored_mode() is None:
                _create_tables_at_once()
                _migrate(f"Creating the database {describe()} as a {settings.NEW_INSTANCE_MODE} instance.")
    elif not allow_outdated and is_outdated():
        if not upgrade:
            message = "The database is from an earlier release. Back it up, then run the `migrate` command."
            raise CommandError(message, returncode=2)
        with setup_lock():
            if is_outdated():
                _migrate(f"Upgrading the database {describe()}.")


def stored_mode() -> str | None:
    """Live or test; None until the database is complete, since its mode is the last thing that creation writes."""
    if connection.vendor == "sqlite" and not connection.is_in_memory_db():  # type: ignore[attr-defined]
        _refuse_if_moved()
        # The first connection switches the file to WAL, and SQLite does not wait for a rival that is doing the same.
        with _folder_lock("open.lock"):
            connection.ensure_connection()
    if "common_instance" not in connection.introspection.table_names():
        return None
    with connection.cursor() as cursor:
        cursor.execute("SELECT mode FROM common_instance")
        row = cursor.fetchone()
    return row[0] if row else None


def is_outdated(database: BaseDatabaseWrapper = connection) -> bool:
    executor = MigrationExecutor(database)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


@contextmanager
def setup_lock() -> Iterator[None]:
    if connection.vendor != "postgresql":
        with _folder_lock("setup.lock"):
            yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [ADVISORY_LOCK])
    try:
        yield
    finally:
        # Ending the session releases the lock, in whatever state an error left it.
        connection.close()


def describe() -> str:
    """Where the database is, without its password."""
    place = connection.settings_dict
    return f"{place['NAME']} on {place['HOST']}" if place["HOST"] else str(place["NAME"])


def is_unusable(error: DatabaseError) -> bool:
    """Unreachable, locked, full or not a database at all, as opposed to a fault in a query."""
    return isinstance(error, OperationalError) or type(error) is DatabaseError


def open_lock_file(name: str) -> TextIO:
    try:
        return (create_data_dir(settings.DATA_DIR) / name).open("w+")
    except OSError as error:
        raise CommandError(f"{error.filename}: {error.strerror}.", returncode=2) from error


@cache
def _mark_in_use() -> TextIO:
    """Until this process ends, which is how long the cache keeps the file open. `restore` needs the lock alone."""
    file = open_lock_file(IN_USE_LOCK)
    try:
        fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except BlockingIOError:
        raise CommandError("This instance is being restored or moved. Wait until that ends.", returncode=2) from None
    return file


@contextmanager
def _folder_lock(name: str) -> Iterator[None]:
    with open_lock_file(name) as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _refuse_if_moved() -> None:
    """Or a forgotten variable would start a second, empty market."""
    if (settings.DATA_DIR / MOVED_SQLITE_FILE).exists() and not (settings.DATA_DIR / SQLITE_FILE).exists():
        raise CommandError("This instance has moved to PostgreSQL. Set DATABASE_URL.", returncode=2)


def _create_tables_at_once() -> None:
    """Straight from the models, in a tenth of the time that replaying every migration takes."""
    if connection.introspection.table_names():
        return
    executor = MigrationExecutor(connection)
    with connection.schema_editor() as editor:
        editor.create_model(executor.recorder.Migration)
        for model in apps.get_models():
            if model._meta.managed and not model._meta.proxy:
                editor.create_model(model)
        applied = [executor.recorder.Migration(app=app, name=name) for app, name in executor.loader.disk_migrations]
        executor.recorder.migration_qs.bulk_create(applied)


def _migrate(message: str) -> None:
    sys.stderr.write(f"{message}\n")
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)
