"""Each table's counter of ids. It can be ahead of the rows, and the id of a deleted row must not be given again."""

from django.db import connection
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import Max, Model


def read(source: BaseDatabaseWrapper, model: type[Model]) -> int:
    if (field := model._meta.auto_field) is None:
        return 0
    table = model._meta.db_table
    with source.cursor() as cursor:
        if source.vendor == "postgresql":
            names = [source.ops.quote_name(table), field.column]
            cursor.execute("SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s)::regclass)", names)
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        return cursor.fetchone()[0] or 0


def advance(model: type[Model], last_id: int) -> None:
    if (field := model._meta.auto_field) is None:
        return
    last_id = max(last_id, model._base_manager.aggregate(last=Max("pk"))["last"] or 0)
    if last_id < 1:
        return
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            values = [connection.ops.quote_name(table), field.column, last_id]
            cursor.execute("SELECT setval(pg_get_serial_sequence(%s, %s), %s)", values)
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last_id])
