"""Contract codes: a pattern such as `GQES {yy}Q{q}` writes a code from the first delivery day, and reads it back."""

import re
from collections.abc import Callable
from datetime import date
from functools import cache
from string import Formatter
from typing import NamedTuple

WEEKDAYS = ("Mo", "Tu", "We", "Th", "Fr", "Sa", "Su")
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_SEPARATORS = re.compile(r"[\s_\-\u2010-\u2015\u2212\ufe58\ufe63\uff0d]+")


class Placeholder(NamedTuple):
    regex: str
    write: Callable[[date], str]
    read: Callable[[str], dict[str, int]]


PLACEHOLDERS = {
    "yy": Placeholder("[0-9]{2}", lambda day: f"{day:%y}", lambda text: {"year": 2000 + int(text)}),
    "yyyy": Placeholder("20[0-9]{2}", lambda day: f"{day:%Y}", lambda text: {"year": int(text)}),
    "week": Placeholder("[0-9]{2}", lambda day: f"{day:%V}", lambda text: {"week": int(text)}),
    "week_yy": Placeholder("[0-9]{2}", lambda day: f"{day:%G}"[2:], lambda text: {"year": 2000 + int(text)}),
    "mon": Placeholder(
        "|".join(MONTHS).upper(),
        lambda day: MONTHS[day.month - 1],
        lambda text: {"month": MONTHS.index(text.title()) + 1},
    ),
    "mm": Placeholder("[0-9]{2}", lambda day: f"{day:%m}", lambda text: {"month": int(text)}),
    "dd": Placeholder("[0-9]{2}", lambda day: f"{day:%d}", lambda text: {"day": int(text)}),
    "q": Placeholder("[0-9]", lambda day: str((day.month + 2) // 3), lambda text: {"month": 3 * int(text) - 2}),
    "season": Placeholder(
        "[SW]", lambda day: "S" if day.month == 4 else "W", lambda text: {"month": 4 if text == "S" else 10}
    ),
    "season_name": Placeholder(
        "SUM|WIN", lambda day: "Sum" if day.month == 4 else "Win", lambda text: {"month": 4 if text == "SUM" else 10}
    ),
    "weekday": Placeholder("|".join(WEEKDAYS).upper(), lambda day: WEEKDAYS[day.weekday()], lambda text: {}),
}


def plain(code: str) -> str:
    """The form in which all accepted spellings of a code are equal."""
    return _SEPARATORS.sub(" ", code).strip().upper()


@cache
def placeholders_in(pattern: str) -> tuple[str, ...]:
    return tuple(name for _text, name, _spec, _conversion in Formatter().parse(pattern) if name is not None)


def write(pattern: str, first_delivery: date) -> str:
    return pattern.format_map({name: PLACEHOLDERS[name].write(first_delivery) for name in placeholders_in(pattern)})


def read(pattern: str, code: str, starts: Callable[[date], object] = bool) -> date | None:
    """The first delivery day; None if the code is not of this pattern; ValueError if it names no real day.

    A code that names an ISO week gives the first day of that week which `starts` accepts.
    """
    # Compared as text, so that the many families of a venue share a few expressions.
    name, rest = _split(pattern)
    code = plain(code)
    match = _regex(rest).fullmatch(code, len(name)) if code.startswith(name) else None
    if match is None:
        return None
    parts = {"month": 1, "day": 1}
    for name, text in match.groupdict().items():
        parts |= PLACEHOLDERS[name].read(text)
    if "week" in parts:
        week = [date.fromisocalendar(parts["year"], parts["week"], weekday) for weekday in range(1, 8)]
        return next(filter(starts, week), week[0])
    return date(**parts)


@cache
def _split(pattern: str) -> tuple[str, str]:
    """The plain text before the first placeholder, and the rest."""
    name, brace, rest = pattern.partition("{")
    return _SEPARATORS.sub(" ", name).upper(), brace + rest


@cache
def _regex(pattern: str) -> re.Pattern[str]:
    pieces = []
    for text, name, _spec, _conversion in Formatter().parse(pattern):
        pieces.append(re.escape(_SEPARATORS.sub(" ", text).upper()))
        if name:
            pieces.append(f"(?P<{name}>{PLACEHOLDERS[name].regex})")
    return re.compile("".join(pieces))
