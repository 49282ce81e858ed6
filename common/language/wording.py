"""Sentences that are written now and read later, by someone whose language may be another."""

from collections.abc import Mapping
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.utils import timezone, translation
from django.utils.formats import date_format, number_format
from django.utils.functional import lazy


def shown(fact: object) -> str:
    """In the active language. A function stands for what it returns; an `int` may be an id, so it is not grouped."""
    if callable(fact):
        fact = fact()
    if isinstance(fact, Decimal):
        return number_format(fact, use_l10n=True, force_grouping=True)
    if isinstance(fact, datetime):
        return f"{shown(timezone.localdate(fact))} {timezone.localtime(fact):%H:%M}"
    if isinstance(fact, date):
        return date_format(fact, "SENTENCE_DATE_FORMAT")
    return str(fact)


def _worded(template: str, /, *only: object, **facts: object) -> str:
    values = tuple(map(shown, only)) or {name: shown(fact) for name, fact in facts.items()}
    return translation.gettext(template) % values


# Takes the language that is active when it is turned into text. Mark the template with `gettext_noop`.
worded = lazy(_worded, str)


def freeze(facts: Mapping[str, object]) -> dict[str, Any]:
    """For storing: each fact as text, or as a text for each language where they differ."""
    by_language = {}
    for language, _name in settings.LANGUAGES:
        with translation.override(language):
            by_language[language] = {name: shown(fact) for name, fact in facts.items()}
    frozen: dict[str, Any] = {}
    for name, usual in by_language[settings.LANGUAGE_CODE].items():
        texts = {language: each[name] for language, each in by_language.items()}
        frozen[name] = usual if set(texts.values()) == {usual} else texts
    return frozen


def thaw(template: str, frozen: Mapping[str, Any]) -> str:
    language = translation.get_language()
    return translation.gettext(template) % {
        name: fact.get(language, fact[settings.LANGUAGE_CODE]) if isinstance(fact, dict) else fact
        for name, fact in frozen.items()
    }
