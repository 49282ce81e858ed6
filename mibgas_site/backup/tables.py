"""A database as a folder of files, one for each table with rows, which SQLite and PostgreSQL can both load."""

import gzip
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import msgspec
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, connections, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import BinaryField, Field, Model

from common.errors import Refused
from common.snapshot import snapshot
from mibgas_site.backup import columns, id_counters, schema

ROWS_AT_ONCE = 500
# Above the largest upload, in base 64.
LONGEST_ROW_BYTES = 300 * 2**20

# The tables to dump, each with the columns that get a fixed value in place of their own.
Selection = Mapping[str, Mapping[str, Any]]


class Table(msgspec.Struct):
    columns: list[str]
    rows: int
    last_id: int


class Contents(msgspec.Struct):
    migrations: list[schema.Migration]
    tables: dict[str, Table]

    @property
    def rows(self) -> dict[str, int]:
        return {name: table.rows for name, table in self.tables.items()}


def dump(folder: Path, using: str = "default", *, only: Selection | None = None) -> Contents:
    """One moment of the database. It takes no lock that a writer needs."""
    source = connections[using]
    with snapshot(using):
        migrations = sorted(MigrationRecorder(source).applied_migrations())
        schema.require_known(migrations)
        tables = {}
        for name, model in schema.models_by_table(source).items():
            fields = model._meta.local_concrete_fields
            rows = last_id = 0
            if only is None or name in only:
                rows = _write(_file(folder, name), fields, _select(source, model, only[name] if only else {}))
                last_id = id_counters.read(source, model)
            tables[name] = Table([field.column for field in fields], rows, last_id)
    return Contents(migrations, tables)


def load(folder: Path, contents: Contents) -> None:
    """Into the default database, which has no tables: those of the dump's release, its rows, then later migrations."""
    schema.require_known(contents.migrations)
    if connection.introspection.table_names():
        raise Refused("not_empty", "The database already has tables.")
    # Indexes and foreign keys come at the end, so the order of the tables does not matter. The transaction is not the
    # editor's own, which it would leave open if one of them failed.
    with (
        _refusing_bad_rows("The rows"),
        connection.constraint_checks_disabled(),
        transaction.atomic(),
        connection.schema_editor(atomic=False) as editor,
    ):
        recorder = MigrationRecorder(connection)
        editor.create_model(recorder.Migration)
        recorder.migration_qs.bulk_create(recorder.Migration(app=app, name=name) for app, name in contents.migrations)
        models = schema.models_by_table(connection)
        _require_same_columns(models, contents)
        for model in models.values():
            if not model._meta.auto_created:
                editor.create_model(model)
        for name, table in contents.tables.items():
            with _refusing_bad_rows(f"The rows of {name}"):
                _insert(_file(folder, name), models[name], table)
                id_counters.advance(models[name], table.last_id)
    call_command("migrate", verbosity=0, interactive=False, skip_checks=True)


def _file(folder: Path, table: str) -> Path:
    return folder / f"{table}.jsonl.gz"


def _select(source: BaseDatabaseWrapper, model: type[Model], fixed: Mapping[str, Any]) -> Iterator[columns.Row]:
    fields, quote = model._meta.local_concrete_fields, source.ops.quote_name
    names = [field.column for field in fields]
    values = ", ".join("%s" if name in fixed else quote(name) for name in names)
    statement = f"SELECT {values} FROM {quote(model._meta.db_table)} ORDER BY {quote(model._meta.pk.column)}"
    # A row with a file in it may take many megabytes.
    at_once = 5 if any(isinstance(field, BinaryField) for field in fields) else ROWS_AT_ONCE
    with source.chunked_cursor() as cursor:
        cursor.execute(statement, [fixed[name] for name in names if name in fixed])
        while rows := cursor.fetchmany(at_once):
            yield from rows


def _write(path: Path, fields: Sequence[Field], rows: Iterator[columns.Row]) -> int:
    encode, count = columns.encoder(fields), 0
    with gzip.open(path, "wb", compresslevel=4) as file:
        for row in rows:
            file.write(encode(row))
            count += 1
    if not count:
        path.unlink()
    return count


def _require_same_columns(models: Mapping[str, type[Model]], contents: Contents) -> None:
    ours = {name: sorted(each.column for each in model._meta.local_concrete_fields) for name, model in models.items()}
    theirs = {name: sorted(table.columns) for name, table in contents.tables.items()}
    for name in sorted(ours.keys() | theirs.keys()):
        if ours.get(name) != theirs.get(name):
            raise Refused("bad_dump", f"The table {name!r} is not as the migrations listed with it would make it.")


def _insert(path: Path, model: type[Model], table: Table) -> None:
    if not table.rows:
        return
    by_column = {field.column: field for field in model._meta.local_concrete_fields}
    rows = _read(path, [by_column[name] for name in table.columns], table.rows)
    quote = connection.ops.quote_name
    target = f"{quote(model._meta.db_table)} ({', '.join(map(quote, table.columns))})"
    with connection.cursor() as cursor, connection.wrap_database_errors:
        if connection.vendor == "postgresql":
            with cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            insert = f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(table.columns))})"
            cursor.executemany(insert, rows)  # type: ignore[arg-type]  # SQLite takes an iterator.


def _read(path: Path, fields: Sequence[Field], expected: int) -> Iterator[columns.Row]:
    decode, count = columns.decoder(fields), 0
    with gzip.open(path) as file:
        for line in iter(partial(file.readline, LONGEST_ROW_BYTES), b""):
            if (count := count + 1) > expected:
                break
            yield decode(line)
    if count != expected:
        raise ValueError(f"there should be {expected} of them")


@contextmanager
def _refusing_bad_rows(what: str) -> Iterator[None]:
    unreadable = (FileNotFoundError, gzip.BadGzipFile, zlib.error, EOFError, msgspec.DecodeError)
    try:
        yield
    except (*unreadable, ValueError, OverflowError, DataError, IntegrityError) as error:
        raise Refused("bad_dump", f"{what} cannot be loaded: {str(error).strip()}") from error
