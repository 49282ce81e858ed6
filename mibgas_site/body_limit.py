"""The largest request of any kind. Django would write an upload of any size to disk before a view could refuse it."""

from contextlib import suppress

from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.utils.translation import gettext as _

from mibgas_site.security import Handler

MAX_MEGABYTES = 256


def refuse_huge_bodies(handle: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponseBase:
        if _declared_length(request) <= MAX_MEGABYTES * 2**20:
            return handle(request)
        detail = _("The request is larger than %d MB.") % MAX_MEGABYTES
        if request.path.startswith("/api/"):
            return JsonResponse({"code": "too_large", "detail": detail}, status=413)
        return HttpResponse(detail, content_type="text/plain; charset=utf-8", status=413)

    return middleware


def _declared_length(request: HttpRequest) -> int:
    """Django reads no further than this, and nothing if it is not a number."""
    with suppress(ValueError):
        return int(request.META.get("CONTENT_LENGTH") or 0)
    return 0
