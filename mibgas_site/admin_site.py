"""The admin site: the theme's, without the work that our menu makes needless."""

from functools import partial
from typing import Any

from django.contrib.admin.apps import AdminConfig
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject
from unfold.sites import UnfoldAdminSite


class BackOffice(UnfoldAdminSite):
    def get_app_list(self, request: HttpRequest, app_label: str | None = None) -> Any:
        """Django lists and sorts every model for each page, though only an app's own index shows them."""
        return SimpleLazyObject(partial(super().get_app_list, request, app_label))


class BackOfficeConfig(AdminConfig):
    default_site = "mibgas_site.admin_site.BackOffice"
