from django.core.files.storage import default_storage
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.templatetags.static import static
from django.views.decorators.http import require_safe

from common.branding import logo


@require_safe
def logo_file(request: HttpRequest) -> HttpResponse:
    if (name := logo.stored_name()) is None:
        return redirect(static("icon.svg"))
    with default_storage.open(name) as file:
        response = HttpResponse(file.read(), content_type="image/png")
    is_versioned = request.GET.get("v") == logo.version()
    response["Cache-Control"] = "public, max-age=31536000, immutable" if is_versioned else "no-cache"
    return response
