"""What `doctor` reports."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    """A problem stops the market or endangers it. A warning is for the operator to weigh."""

    text: str
    remedy: str
    is_problem: bool


Check = Callable[[], Iterator[Finding]]


def problem(text: str, remedy: str) -> Finding:
    return Finding(text, remedy, is_problem=True)


def warning(text: str, remedy: str) -> Finding:
    return Finding(text, remedy, is_problem=False)
