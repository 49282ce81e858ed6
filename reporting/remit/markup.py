"""Fragments of the schema's XML, as text: building a tree for each record would take several times as long."""

import re
from collections.abc import Iterable
from xml.sax.saxutils import escape

from reporting.remit.identifiers import kind_of

_NOT_A_WORD = re.compile(r"[^A-Za-z0-9]")
_DECIMAL = re.compile(r"[0-9]+\.[0-9]+")


def element(name: str, text: object) -> str:
    return f"<{name}>{escape(str(text))}</{name}>"


def group(name: str, *children: str) -> str:
    return f"<{name}>{''.join(children)}</{name}>"


def first_code(codes: Iterable[str], kinds: Iterable[str]) -> str:
    """The first code that has a form which the schema takes, in the element of its kind; or nothing."""
    return next((element(kind, code) for code in codes if (kind := kind_of(code, kinds))), "")


def euros(thousandths: int) -> str:
    whole, part = divmod(abs(thousandths), 1000)
    return f"{'-' if thousandths < 0 else ''}{whole}.{part:03}"


def amount(name: str, value: int, unit: str) -> str:
    return f"<{name}><value>{value}</value><unit>{unit}</unit></{name}>"


def extra(**facts: str) -> str:
    """What has no field of its own. A value may be a decimal, or else only letters and digits."""
    pairs = [f"{name}=={word}" for name, value in facts.items() if value and (word := _word(value))]
    return f"<Extra>{';'.join(pairs)}</Extra>" if pairs else ""


def _word(value: str) -> str:
    return value if _DECIMAL.fullmatch(value) else _NOT_A_WORD.sub("", value)
