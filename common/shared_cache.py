"""Keeping what is slow to make. The cache only saves time, so its failure is nobody's error."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from django.core.cache import cache
from django.core.cache.backends.locmem import LocMemCache

from common import outages

logger = logging.getLogger(__name__)

T = TypeVar("T")

_stand_in = LocMemCache("stand-in", {"OPTIONS": {"MAX_ENTRIES": 50}})


def get_or_make(key: str, make: Callable[[], T], seconds: int) -> T:
    """What the shared cache cannot take is kept in this process, so that visitors still cannot force slow work."""
    if (kept := _stand_in.get(key)) is not None:
        return kept
    with _bearing_an_outage():
        if (kept := cache.get(key)) is not None:
            return kept
    made = make()
    with _bearing_an_outage():
        cache.set(key, made, seconds)
        return made
    _stand_in.set(key, made, seconds)
    return made


@contextmanager
def _bearing_an_outage() -> Iterator[None]:
    try:
        yield
    except Exception as error:
        if not outages.is_outage(error):
            raise
        logger.warning("The shared cache cannot be used: %s", outages.describe(error))
