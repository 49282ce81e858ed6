"""Keeps finished public answers in each web process, under a key that changes with all that they show.

Nothing is ever invalidated, so no process can miss a publication. The price of that is two small queries a request.
"""

import hashlib
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.messages.storage.cookie import CookieStorage
from django.core.cache.backends.locmem import LocMemCache
from django.http import HttpRequest, HttpResponse
from django.utils.translation import get_language

from common import clock, sql
from common.instance import read_state

View = Callable[..., HttpResponse]

# On PostgreSQL a publication can commit after one with higher ids. Counting the newest rows notices that too.
_PUBLISHED = """
    SELECT max(id), count(*) FROM trading_dailyprice WHERE id > (SELECT max(id) FROM trading_dailyprice) - 1000
"""

answers = LocMemCache("public-answers", {"TIMEOUT": 60, "OPTIONS": {"MAX_ENTRIES": 200}})


def key_of(request: HttpRequest) -> str:
    """For an answer made of daily prices, imported results, reference data and the market time to the minute."""
    state = read_state()
    minute = clock.now(state).timestamp() // 60
    shown = request.get_full_path(), get_language(), state.revision, minute, sql.fetch(_PUBLISHED)
    return hashlib.sha256(repr(shown).encode()).hexdigest()


def cached_page(view: View) -> View:
    """A visitor with a session or a waiting message gets a page of their own, which is not kept."""

    @wraps(view)
    def cached(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if settings.SESSION_COOKIE_NAME in request.COOKIES or CookieStorage.cookie_name in request.COOKIES:
            return view(request, *args, **kwargs)
        key = key_of(request)
        if (content := answers.get(key)) is not None:
            return HttpResponse(content)
        response = view(request, *args, **kwargs)
        holds_csrf_token = request.META.get("CSRF_COOKIE_NEEDS_UPDATE")
        if response.status_code == 200 and not response.cookies and not holds_csrf_token:
            answers.set(key, response.content)
        return response

    return cached
