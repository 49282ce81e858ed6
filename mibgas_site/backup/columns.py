"""A column's values, between what either database holds and what a dump holds."""

from collections.abc import Callable, Sequence
from datetime import UTC, date, datetime, time
from functools import partial
from typing import Any
from uuid import UUID

import msgspec
from django.db import connection
from django.db.models import Field

Row = Sequence[Any]

# By how a field is stored: an exact decimal is its scaled integer, and JSON is its text, so neither is ever parsed.
_TYPES: dict[str, type] = {
    **dict.fromkeys(["AutoField", "BigAutoField", "IntegerField", "BigIntegerField", "SmallIntegerField"], int),
    **dict.fromkeys(["PositiveIntegerField", "PositiveBigIntegerField", "PositiveSmallIntegerField"], int),
    **dict.fromkeys(["CharField", "TextField", "SlugField", "JSONField", "GenericIPAddressField"], str),
    "BinaryField": bytes,
    "BooleanField": bool,
    "DateField": date,
    "DateTimeField": datetime,
    "TimeField": time,
    "UUIDField": UUID,
}
_FROM_DATABASE: dict[type, Callable[[Any], Any]] = {
    # SQLite holds UTC without saying so.
    datetime: lambda moment: moment.astimezone(UTC) if moment.tzinfo else moment.replace(tzinfo=UTC),
    UUID: lambda value: UUID(str(value)),
}


def type_of(field: Field) -> type:
    while field.is_relation:
        field = field.target_field  # type: ignore[attr-defined]
    return _TYPES[field.get_internal_type()]


def encoder(fields: Sequence[Field]) -> Callable[[Row], bytes]:
    """From a cursor's row to a line of JSON."""
    changes = {place: change for place, field in enumerate(fields) if (change := _FROM_DATABASE.get(type_of(field)))}
    return lambda row: msgspec.json.encode(_changed(row, changes)) + b"\n"


def decoder(fields: Sequence[Field]) -> Callable[[bytes], Row]:
    """From a line of JSON to an insert's parameters. A value of the wrong type raises `msgspec.DecodeError`."""
    types = [type_of(field) for field in fields]
    decode = msgspec.json.Decoder(tuple[*(kind | None for kind in types)]).decode  # type: ignore[misc]
    changes: dict[int, Callable[[Any], Any]] = {
        place: partial(field.get_db_prep_value, connection=connection)
        for place, field in enumerate(fields)
        if types[place] in (date, datetime, time, UUID)
    }
    return lambda line: _changed(decode(line), changes)


def _changed(row: Row, changes: dict[int, Callable[[Any], Any]]) -> Row:
    values = list(row)
    for place, change in changes.items():
        if values[place] is not None:
            values[place] = change(values[place])
    return values
