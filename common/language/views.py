from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from common.language import choice
from common.models import User


@never_cache
@require_http_methods(["GET", "POST"])
def switch(request: HttpRequest) -> HttpResponse:
    """A visitor follows a link, because a page with a CSRF token cannot be cached. Only a POST changes an account."""
    asked = request.POST if request.method == "POST" else request.GET
    if (language := asked.get("language", "")) in dict(settings.LANGUAGES):
        choice.keep(request, language)
        if request.method == "POST" and isinstance(request.user, User):
            choice.save(request.user, language)
    back = asked.get("next") or request.headers.get("Referer", "")
    return HttpResponseRedirect(back if url_has_allowed_host_and_scheme(back, request.get_host()) else "/")
