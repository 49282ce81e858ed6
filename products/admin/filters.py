"""No list's filter offers a segment that is off, nor the venues, families and places that only such a one has."""

from collections.abc import Iterable

from common.admin.filters import Choices, narrows
from products.switching.running import running_places, running_segments, running_venues
from products.venues import all_places, all_segments, all_venues, families_of


@narrows("segment")
def segments_that_run(choices: Choices) -> Choices:
    running = running_segments()
    return [(code, running[code]) for code, _label in choices if code in running]


@narrows("venue")
def venues_that_run(choices: Choices) -> Choices:
    return _without_idle(choices, (venue.code for venue in all_venues()), (venue.code for venue in running_venues()))


@narrows("family")
def families_that_run(choices: Choices) -> Choices:
    return _without_idle(choices, _families(all_segments()), _families(running_segments()))


@narrows("place")
def places_that_run(choices: Choices) -> Choices:
    return _without_idle(choices, all_places(), running_places())


def _families(segments: Iterable[str]) -> list[str]:
    return [family for segment in segments for family in families_of(segment)]


def _without_idle(choices: Choices, known: Iterable[str], running: Iterable[str]) -> Choices:
    """What no venue file knows stays, such as a family that staff have added."""
    idle = set(known) - set(running)
    return [(value, label) for value, label in choices if value not in idle]
