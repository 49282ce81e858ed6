"""More rows for any table, copied from those that it has."""

from copy import copy
from datetime import date, timedelta
from itertools import count

from django.db import IntegrityError, models, transaction

# There is one of these, or a copy would not be a valid record.
NOT_COPIED = {
    "instance",
    "operator",
    "book",
    "journalentry",
    "contract",
    "session",
    "segmentswitch",
    "user",
    "instrument",
}
_numbers = count(1)


def add_copy(record):
    """Returns the copy, or None if the table's constraints allow no such row."""
    model, twin = record._meta.concrete_model, copy(record)
    twin.pk = None if isinstance(model._meta.pk, models.AutoField) else _another(model._meta.pk, record)
    try:
        with transaction.atomic():
            for names in _unique_sets(model):
                field = min(map(model._meta.get_field, names), key=_harm_of_changing)
                setattr(twin, field.attname, _another(field, record))
            return model._base_manager.bulk_create([twin])[0]
    except IntegrityError:
        return None


def _unique_sets(model):
    yield from ([field.name] for field in model._meta.concrete_fields if field.unique and not field.primary_key)
    yield from (each.fields for each in model._meta.constraints if getattr(each, "fields", None))
    yield from model._meta.unique_together


def _harm_of_changing(field):
    names_a_kind = bool(field.choices) or field.name in ("venue", "segment", "place", "family", "scope", "product")
    return names_a_kind, field.is_relation


def _another(field, record):
    value, number = getattr(record, field.attname), next(_numbers)
    if value is None or field.choices:
        return value
    if field.is_relation and field.related_model._meta.model_name in NOT_COPIED:
        others = list(field.related_model._base_manager.values_list("pk", flat=True))
        return others[number % len(others)]
    if field.is_relation:
        return getattr(add_copy(getattr(record, field.name)), "pk", value)
    if isinstance(value, str):
        return f"{value[:-4]}{number:04}"
    if isinstance(value, date):
        return value - timedelta(days=number)
    return value + 1000 + number if isinstance(value, int) else value
