from typing import Any

from django.contrib import admin, messages
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from common.admin import AuditedAdmin
from common.errors import Refused
from reporting.directory.models import AssistanceNumber

TOO_FEW = _("Rule 5.2 asks for at least two assistance numbers.")


@admin.register(AssistanceNumber)
class AssistanceNumberAdmin(AuditedAdmin):
    list_display = ["label", "number", "note", "position"]

    def changelist_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.has_add_permission(request) and AssistanceNumber.objects.count() < AssistanceNumber.LEAST:
            messages.warning(request, TOO_FEW)
        return super().changelist_view(request, *args, **kwargs)

    def delete_model(self, request: HttpRequest, obj: Model) -> None:
        if AssistanceNumber.objects.count() == AssistanceNumber.LEAST:
            raise Refused("too_few_numbers", str(TOO_FEW))
        super().delete_model(request, obj)
