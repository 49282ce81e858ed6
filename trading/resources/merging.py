"""Merges imported rows into a table in bulk, without making a model instance for each."""

from collections.abc import Mapping
from datetime import date
from functools import lru_cache, partial
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

from common import sql
from common.imports import Change

Record = dict[str, Any]


class Merger:
    """For a model with a `day`. A row replaces the values that it brings, and leaves the others as they are."""

    def __init__(self, model: type[models.Model], key: tuple[str, ...]) -> None:
        self.model = model
        self.key = key
        self.fields = [field for field in model._meta.fields if not field.primary_key]
        self.blank = {field.attname: None if field.null else "" for field in self.fields}
        self.years: set[int] = set()
        self.stored: dict[tuple[Any, ...], Record] = {}
        self.changed: dict[tuple[Any, ...], Record] = {}

    def merge(self, record: Record, origin: Mapping[str, str], defaults: Record | None = None) -> Change:
        """`origin` is stored with a change, but is not one itself. So are `defaults`, where nothing is stored yet."""
        self._load_year(record["day"])
        key = self._key_of(record)
        earlier = self.changed.get(key) or self.stored.get(key)
        if earlier is not None and record.items() <= earlier.items():
            return Change.UNCHANGED
        merged = self.changed[key] = {**(earlier or self.blank), **record, **origin}
        if defaults:
            merged.update({name: value for name, value in defaults.items() if merged[name] is None})
        return Change.NEW if earlier is None else Change.UPDATED

    def write(self) -> None:
        columns = tuple(str(field.column) for field in self.fields)
        key = ", ".join(f'"{name}"' for name in self.key)
        updates = ", ".join(f'"{name}" = excluded."{name}"' for name in columns if name not in self.key)
        insert = sql.insert_statement(self.model._meta.db_table, columns)
        connection = connections[DEFAULT_DB_ALIAS]
        # Prices and days repeat, so most values are converted once.
        converters = [
            (field.attname, lru_cache(None)(partial(field.get_db_prep_save, connection=connection)))
            for field in self.fields
        ]
        rows = [[convert(record[name]) for name, convert in converters] for record in self.changed.values()]
        sql.execute_many(f"{insert} ON CONFLICT ({key}) DO UPDATE SET {updates}", rows)

    def _key_of(self, record: Record) -> tuple[Any, ...]:
        return tuple([record[name] for name in self.key])

    def _load_year(self, day: date) -> None:
        if day.year not in self.years:
            self.years.add(day.year)
            records = self.model._default_manager.filter(day__year=day.year).values(*self.blank)
            self.stored |= {self._key_of(record): record for record in records}
