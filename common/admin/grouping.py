"""Amounts and quantities in a list are grouped by thousands. Ids, years and versions are not."""

from typing import Any

from django.contrib import admin
from django.db import models

from common.templatetags.figures import figure

QUANTITY_ENDINGS = ("quantity", "filled", "_mwh")


def grouped_columns(model: type[models.Model]) -> dict[str, Any]:
    """By the name of the field that each replaces."""
    return {field.name: _column(field) for field in model._meta.concrete_fields if _is_amount(field)}


def _is_amount(field: models.Field) -> bool:
    is_quantity = isinstance(field, models.IntegerField) and field.name.endswith(QUANTITY_ENDINGS)
    return is_quantity or isinstance(field, models.DecimalField)


def _column(field: models.Field) -> Any:
    @admin.display(description=field.verbose_name, ordering=field.name)
    def column(record: models.Model) -> str:
        return figure(getattr(record, field.name))

    column.__name__ = field.name
    return column
