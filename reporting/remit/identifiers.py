"""Our names for things, in the forms that the schema allows."""

import hashlib
import re
from collections.abc import Iterable

# By the element that holds each. No code fits two of them.
CODE_FORMS = {
    "ace": re.compile(r"[A-Za-z0-9_]{9}\.[A-Z]{2}"),
    "lei": re.compile(r"[A-Za-z0-9]{20}"),
    "eic": re.compile(r"[0-9]{2}[XYZTWV][A-Z0-9-]{13}"),
    "mic": re.compile(r"[A-Z0-9]{4}"),
}
PARTY_KINDS = ("ace", "lei", "eic")
MARKET_PLACE_KINDS = ("mic", "ace", "lei")
DIGEST_LENGTH = 10
_NOT_KEPT = re.compile(r"[^A-Za-z0-9 -]")


def kind_of(code: str, kinds: Iterable[str]) -> str | None:
    return next((kind for kind in kinds if CODE_FORMS[kind].fullmatch(code)), None)


def contract_id(venue: str, code: str) -> str:
    return _fitted(f"{venue.upper()} {code}", 50)


def trade_id(reference: str) -> str:
    return _fitted(reference, 100)


def _fitted(name: str, longest: int) -> str:
    """Spaces become underscores. Where more is lost, a digest of the whole name keeps it apart from others."""
    kept = _NOT_KEPT.sub("", name)
    if kept != name or len(name) > longest:
        digest = hashlib.sha256(name.encode()).hexdigest()[:DIGEST_LENGTH]
        kept = f"{kept[: longest - DIGEST_LENGTH - 1]} {digest}"
    return kept.replace(" ", "_")
