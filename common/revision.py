"""Per-process caches of reference data that are never stale.

The database changes one number, the revision, whenever a table marked `reference_data` changes. A hot path reads that
number and nothing else.
"""

import secrets
from collections.abc import Callable, Hashable
from functools import wraps
from typing import Any, Concatenate, ParamSpec, TypeVar

from django.db import connection

from common import sql
from common.instance import read_state
from common.models import Instance

P = ParamSpec("P")
R = TypeVar("R")

MAX_ENTRIES = 20_000


def current_revision() -> int:
    return read_state().revision


def expire() -> None:
    """Empty every process's caches, after a rare change that no trigger sees. Call it with no other lock held."""
    Instance.objects.update(revision=secrets.randbits(52))
    if connection.vendor == "postgresql":
        sql.fetch("SELECT set_config('mibgas.revision', %s, true)", [str(secrets.randbits(52))])


def per_revision(load: Callable[P, R]) -> Callable[Concatenate[int, P], R]:
    """Cache `load(*args)`; callers put the revision first. It may read only tables marked `reference_data`."""
    caches: dict[int, dict[Hashable, Any]] = {}

    @wraps(load)
    def cached(revision: int, /, *args: P.args, **kwargs: P.kwargs) -> R:
        cache = caches.get(revision)
        if cache is None or len(cache) > MAX_ENTRIES:
            caches.clear()
            cache = caches[revision] = {}
        key = (args, *kwargs.items()) if kwargs else args
        try:
            return cache[key]
        except KeyError:
            pass
        value = cache[key] = load(*args, **kwargs)
        return value

    return cached
