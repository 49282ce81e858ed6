"""Each app and feature offers its routes for each door in its `urls` module."""

from django.contrib import admin
from django.urls import URLPattern, include, path, re_path

from agents.sign_in.views import StaffSignIn
from common import features
from common.api import no_such_route
from mibgas_site import health
from mibgas_site.monitoring.metrics import metrics


def _routes(door: str) -> tuple[list[URLPattern], str]:
    return [route for module in features.load("urls") for route in getattr(module, door, [])], door


features.load("admin")

handler500 = "mibgas_site.failures.server_error"

urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("readyz", health.healthz, name="readyz"),
    path("livez", health.livez, name="livez"),
    path("metrics", metrics, name="metrics"),
    # In place of the admin's own page, which would sign staff in with a password alone.
    path("admin/login/", StaffSignIn.as_view()),
    path("admin/", include(_routes("staff"))),
    path("admin/", admin.site.urls),
    path("portal/", include(_routes("portal"))),
    path("api/v1/", include(_routes("api"))),
    re_path(r"^api/", no_such_route),
    path("", include(_routes("public"))),
]
