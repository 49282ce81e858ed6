"""Pages follow Django's language cookie, or else the browser, so choosing costs a request no query.

A user's saved language reaches the cookie when they sign in.
"""

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.middleware.locale import LocaleMiddleware
from django.utils import translation

from common.models import User

_FOR_COOKIE = "mibgas.language"


def keep(request: HttpRequest, language: str) -> None:
    """Make it this browser's language from now on."""
    request.META[_FOR_COOKIE] = language
    translation.activate(language)


def save(person: User, language: str) -> None:
    person.language = language
    person.save(update_fields=["language"])


def follow(request: HttpRequest, person: User) -> None:
    """On signing in. The first time, the language in use is saved, so that mails match the pages."""
    if person.language:
        keep(request, person.language)
    else:
        save(person, translation.get_language())


class LanguageMiddleware(LocaleMiddleware):
    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        if language := request.META.get(_FOR_COOKIE):
            response.set_cookie(
                settings.LANGUAGE_COOKIE_NAME,
                language,
                max_age=settings.LANGUAGE_COOKIE_AGE,
                secure=request.is_secure(),
                httponly=True,
                samesite="Lax",
            )
        response = super().process_response(request, response)
        if not response.streaming:
            # What this thread does next must not inherit the language. A stream is still to be worded.
            translation.deactivate()
        return response
