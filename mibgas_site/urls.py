"""Each app offers its routes for each door in its `urls` module."""

from django.contrib import admin
from django.urls import include, path, re_path

from agents import urls as agents
from common.api import no_such_route
from invoicing import urls as invoicing
from mibgas_site import health
from reporting import urls as reporting
from trading import urls as trading

urlpatterns = [
    path("healthz", health.healthz, name="healthz"),
    path("admin/", admin.site.urls),
    path("portal/", include(([*agents.portal, *trading.portal, *invoicing.portal], "portal"))),
    path("api/v1/", include(([*agents.api, *trading.api, *invoicing.api], "api"))),
    re_path(r"^api/", no_such_route),
    path("", include(([*reporting.public], "public"))),
]
