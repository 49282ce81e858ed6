"""Guards that the database itself keeps, whichever code writes to it.

They are dropped before migrations and made again after them, not by a migration: SQLite loses a table's triggers
whenever a migration rebuilds the table.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from django.apps import apps
from django.db import connection, models, transaction

from common.models.base import AppendOnlyModel

M = TypeVar("M", bound=type[models.Model])

PREFIX = "mibgas_"
_reference_columns: dict[type[models.Model], Sequence[str]] = {}

_POSTGRESQL_FUNCTIONS = [
    """CREATE OR REPLACE FUNCTION mibgas_refuse() RETURNS trigger LANGUAGE plpgsql AS $$
       BEGIN RAISE integrity_constraint_violation USING MESSAGE = TG_TABLE_NAME || ' is append-only'; END $$""",
    # The row is written once in a transaction, which keeps its own revisions in a setting. Each version of the row
    # would stay until the commit, and slow every later reading: a large import would take quadratic time.
    """CREATE OR REPLACE FUNCTION mibgas_revise() RETURNS trigger LANGUAGE plpgsql AS $$
       BEGIN
           IF coalesce(current_setting('mibgas.revision', true), '') = '' THEN
               UPDATE common_instance SET revision = (random() * 9e15)::bigint;
           END IF;
           PERFORM set_config('mibgas.revision', (random() * 9e15)::bigint::text, true);
           RETURN NULL;
       END $$""",
]


def reference_data(columns: Sequence[str] = ()) -> Callable[[M], M]:
    """Mark a model whose every change (or a change of `columns`) expires what `common.revision` has cached."""

    def register(model: M) -> M:
        _reference_columns[model] = columns
        return model

    return register


@transaction.atomic
def install() -> None:
    drop()
    with connection.cursor() as cursor:
        tables = set(connection.introspection.table_names(cursor))
        for statement in _POSTGRESQL_FUNCTIONS if connection.vendor == "postgresql" else []:
            cursor.execute(statement)
        for model in apps.get_models():
            if model._meta.db_table in tables and not model._meta.proxy:
                for statement in _statements(model):
                    cursor.execute(statement)


def drop() -> None:
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("DROP FUNCTION IF EXISTS mibgas_refuse, mibgas_revise CASCADE")
            return
        cursor.execute("SELECT name FROM sqlite_master WHERE type = 'trigger' AND name LIKE %s", [f"{PREFIX}%"])
        for (name,) in cursor.fetchall():
            cursor.execute(f'DROP TRIGGER "{name}"')


def _statements(model: type[models.Model]) -> Iterator[str]:
    table = model._meta.db_table
    if issubclass(model, AppendOnlyModel):
        refusal = f"SELECT RAISE(ABORT, '{table} is append-only')"
        for event in ("UPDATE", "DELETE"):
            yield _trigger("BEFORE", event, table, "ROW", "refuse", refusal)
    if model in _reference_columns:
        columns = ", ".join(_reference_columns[model])
        for event in ("INSERT", f"UPDATE OF {columns}" if columns else "UPDATE", "DELETE"):
            yield _trigger(
                "AFTER", event, table, "STATEMENT", "revise", "UPDATE common_instance SET revision = random()"
            )


def _trigger(moment: str, event: str, table: str, each: str, function: str, sqlite_body: str) -> str:
    head = f'CREATE TRIGGER "{PREFIX}{function}_{event[0].lower()}_{table}" {moment} {event} ON "{table}"'
    if connection.vendor == "postgresql":
        return f"{head} FOR EACH {each} EXECUTE FUNCTION {PREFIX}{function}()"
    return f"{head} BEGIN {sqlite_body}; END"
