"""Later apps say here why a segment cannot be switched off."""

from collections.abc import Callable, Iterable

Objection = Callable[[str], Iterable[str]]
_objections: list[Objection] = []


def objection(find: Objection) -> Objection:
    """Register `find(segment)`, which gives a sentence for each obstacle. It runs under the instance's lock."""
    _objections.append(find)
    return find


def objections_to_stopping(segment: str) -> list[str]:
    return [str(sentence) for find in _objections for sentence in find(segment)]
