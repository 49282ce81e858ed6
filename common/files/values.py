"""Reads one cell, typed or as text, in the forms that people use. Each raises `ValueError` with the cause."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from datetime import date, datetime, time
from decimal import Decimal
from functools import lru_cache
from typing import Any

from django.utils.translation import gettext as _

from common.clock import MARKET_ZONE

Parser = Callable[[Any], Any]

AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)
_PLAIN = re.compile(r"[+-]?(\d{1,18}([.,]\d{0,30})?|[.,]\d{1,30})([eE][+-]?\d{1,2})?", re.ASCII)
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([.,' ])\d{3}(?:\2\d{3}){0,4})(?:(?!\2)[.,](\d{1,30}))?", re.ASCII)
_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d{1,2})\2(\d{1,2})(?:[T ]+(.+))?", re.ASCII)
_DAY_FIRST = re.compile(r"(\d{1,2})([-/.])(\d{1,2})\2(\d{4}|\d{2})(?:,?[T ]+(.+))?", re.ASCII)
FIRST_YEAR, LAST_YEAR = 1990, 2090


def plain(words: str) -> str:
    """Letters and digits alone, in lower case and without accents: how headers and choices are compared."""
    return "".join(character for character in unicodedata.normalize("NFKD", words.casefold()) if character.isalnum())


def text(cell: Any) -> str:
    if not isinstance(cell, str):
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
    if cell.isascii() and cell.isprintable() and "  " not in cell:
        return cell
    words = " ".join(unicodedata.normalize("NFC", cell).split())
    return "".join(character for character in words if unicodedata.category(character) not in ("Cc", "Cf", "Cs"))


def text_up_to(length: int) -> Parser:
    def parse(cell: Any) -> str:
        if len(words := text(cell)) > length:
            raise ValueError(_("It is longer than %d characters.") % length)
        return words

    return parse


def code(cell: Any) -> str:
    return text(cell).upper()


def choice(words: Mapping[str, tuple[str, ...]]) -> Parser:
    """`words` gives each value its other spellings, Spanish among them."""
    known = {plain(spelling): value for value, others in words.items() for spelling in (value, *others)}

    def parse(cell: Any) -> str:
        if (value := known.get(cell) or known.get(plain(text(cell)))) is None:
            raise ValueError(
                _("“%(cell)s” is not one of: %(words)s.") % {"cell": _brief(cell), "words": ", ".join(words)}
            )
        return value

    return parse


@lru_cache(maxsize=4096, typed=True)
def price(cell: Any) -> Decimal:
    """A number that is never in the thousands, so that a lone point or comma is the decimal mark."""
    if isinstance(cell, float) and abs(cell) < 1e18:
        # A spreadsheet keeps 15 digits; the rest is noise.
        return Decimal(f"{cell:.15g}")
    written = text(cell).replace("−", "-").removeprefix("€").removesuffix("€").removesuffix("EUR").strip()
    if _PLAIN.fullmatch(written):
        return Decimal(written.replace(",", "."))
    if grouped := _GROUPED.fullmatch(written):
        whole, mark, fraction = grouped.groups()
        return Decimal(whole.replace(mark, "") + (f".{fraction}" if fraction else ""))
    raise ValueError(_("“%s” is not a number.") % _brief(cell))


def amount(cell: Any) -> Decimal:
    """A number that may be in the thousands."""
    if isinstance(cell, str) and (unclear := AMBIGUOUS.fullmatch(cell.strip("€EUR \N{NO-BREAK SPACE}"))):
        readings = {"cell": cell, "whole": re.sub("[.,]", "", unclear[0]), "small": f"{unclear[0]}0"}
        detail = _("“%(cell)s” is ambiguous: its mark may be for thousands or decimals. Write %(whole)s or %(small)s.")
        raise ValueError(detail % readings)
    return price(cell)


def integer(cell: Any) -> int:
    if isinstance(cell, str) and cell.isascii() and cell.isdigit() and len(cell) < 19:
        return int(cell)
    number = amount(cell)
    if number != number.to_integral_value() or abs(number) >= 10**18:
        raise ValueError(_("“%s” is not a whole number.") % _brief(cell))
    return int(number)


def with_places(parse: Parser, places: int, below: int = 10**9) -> Parser:
    """Refuses, rather than rounds, a number that its column cannot hold."""

    def bounded(cell: Any) -> Decimal:
        number: Decimal = parse(cell)
        if abs(number) >= below:
            raise ValueError(_("“%s” is too large.") % _brief(cell))
        if number != round(number, places):
            raise ValueError(
                _("“%(cell)s” has more than %(places)d decimals.") % {"cell": _brief(cell), "places": places}
            )
        return number

    return bounded


@lru_cache(maxsize=4096, typed=True)
def day(cell: Any) -> date:
    """Year first or day first, never month first."""
    return _day_and_time(cell)[0]


@lru_cache(maxsize=64, typed=True)
def market_time(cell: Any) -> datetime:
    """Without an offset, a time is the market's."""
    on, moment = _day_and_time(cell)
    if moment is None:
        # A spreadsheet does not tell midnight from no time at all.
        if not isinstance(cell, date):
            raise ValueError(_("“%s” has no time of day.") % _brief(cell))
        moment = time.min
    when = datetime.combine(on, moment)
    if when.tzinfo:
        return when.astimezone(MARKET_ZONE)
    when = when.replace(tzinfo=MARKET_ZONE)
    if when.hour == 2 and when.utcoffset() != when.replace(fold=1).utcoffset():
        raise ValueError(_("“%s” falls in a change of the clocks. Add its offset, as in +01:00.") % _brief(cell))
    return when


def _day_and_time(cell: Any) -> tuple[date, time | None]:
    written = cell.isoformat() if isinstance(cell, date) else text(cell)
    try:
        if found := _YEAR_FIRST.fullmatch(written):
            year, _mark, month, day_number, clock = found.groups()
        elif found := _DAY_FIRST.fullmatch(written):
            day_number, _mark, month, year, clock = found.groups()
        else:
            raise ValueError
        on = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day_number))
        moment = time.fromisoformat(("0" + clock if clock[1:2] == ":" else clock).replace(" ", "")) if clock else None
    except ValueError:
        detail = _("“%s” is not a date. Write 2026-11-03 or 03/11/2026, and a time as 14:30:00.")
        raise ValueError(detail % _brief(cell)) from None
    if not FIRST_YEAR <= on.year <= LAST_YEAR:
        years = {"cell": _brief(cell), "first": FIRST_YEAR, "last": LAST_YEAR}
        raise ValueError(_("“%(cell)s” is outside the years %(first)d to %(last)d.") % years)
    return on, moment


def _brief(cell: Any) -> str:
    return text(cell)[:60]
