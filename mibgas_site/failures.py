"""The answer to a request that failed on our side. It reads nothing from the database, which may be the cause."""

import logging
import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.cache import add_never_cache_headers
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _
from django.views import defaults

from common import outages

logger = logging.getLogger(__name__)

RETRY_AFTER_SECONDS = 5


class OutageMiddleware(MiddlewareMixin):
    """Logs an outage in one line. Django would write a traceback for each poll of each screen."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not outages.is_outage(error):
            return None
        logger.error("A request met an outage: %s", outages.describe(error))
        return _unavailable(request)


def server_error(request: HttpRequest) -> HttpResponse:
    """Django's `handler500`. An outage comes here too, if it strikes in a middleware."""
    if outages.is_outage(sys.exception()):
        return _unavailable(request)
    if _is_for_a_program(request):
        detail = _("Something went wrong on our side. Check whether the request took effect before you send it again.")
        return JsonResponse({"code": "server_error", "detail": detail}, status=500)
    return defaults.server_error(request)


def _unavailable(request: HttpRequest) -> HttpResponse:
    response: HttpResponse
    if _is_for_a_program(request):
        # A connection that is lost during a commit leaves its outcome unknown.
        detail = _("The service is unavailable for the moment. The request took effect either whole or not at all.")
        response = JsonResponse({"code": "unavailable", "detail": detail}, status=503)
    else:
        response = HttpResponse(render_to_string("503.html"), status=503)
    response["Retry-After"] = RETRY_AFTER_SECONDS
    add_never_cache_headers(response)
    return response


def _is_for_a_program(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")
