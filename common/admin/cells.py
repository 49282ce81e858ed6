"""A list's columns as the cells of a file."""

import html
import re
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.contrib.admin.utils import label_for_field, lookup_field
from django.core.exceptions import ObjectDoesNotExist
from django.db.models import Model, QuerySet
from django.utils.formats import get_format
from django.utils.html import strip_tags
from django.utils.safestring import SafeData
from django.utils.text import capfirst

from common.templatetags.figures import figure

_ICON = re.compile(r'<span class="material-symbols[^>]*>.*?</span>', re.DOTALL)


def rows_of(model_admin: Any, columns: Sequence[Any], records: QuerySet[Any]) -> Iterator[list[Any]]:
    yield [capfirst(str(label_for_field(column, model_admin.model, model_admin))) for column in columns]
    for record in records.iterator(chunk_size=2000):
        yield [_cell(model_admin, column, record) for column in columns]


def _cell(model_admin: Any, column: Any, record: Model) -> Any:
    try:
        field, _attribute, value = lookup_field(column, record, model_admin)
    except ObjectDoesNotExist:
        return None
    if choices := getattr(field, "flatchoices", None):
        value = dict(choices).get(value, value)
    if value is None or isinstance(value, int | Decimal | date):
        return value
    if field is not None or isinstance(value, Model):
        return str(value)
    return _number_or_text(_plain(value))


def _plain(shown: Any) -> str:
    if isinstance(shown, SafeData):
        return " ".join(html.unescape(strip_tags(_ICON.sub("", str(shown)).replace("<br>", " "))).split())
    # The theme's labels are pairs of a colour's key and the words.
    return str(shown[-1] if isinstance(shown, tuple) else shown)


def _number_or_text(text: str) -> Decimal | str | None:
    """Only what `figure` would write is a number, so a code such as 007 or 20260001 stays text."""
    if text in ("", "-", figure(None)):
        return None
    digits = text.replace(get_format("THOUSAND_SEPARATOR"), "").replace(get_format("DECIMAL_SEPARATOR"), ".")
    if re.fullmatch(r"-?\d+(\.\d+)?", digits) and figure(Decimal(digits)) == text:
        return Decimal(digits)
    return text
