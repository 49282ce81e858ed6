"""Each user's own background tasks."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.files.storage import default_storage
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpResponseBase
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _

from common import audit, long_work
from common.admin.bases import ReadOnlyAdmin
from common.models import LongTask


@admin.register(LongTask)
class LongTaskAdmin(ReadOnlyAdmin):
    list_display = ["title", "asked_at", "state", "result"]
    ordering = ["-pk"]
    exportable = False

    def get_queryset(self, request: Any) -> QuerySet[LongTask]:
        return super().get_queryset(request).filter(user=request.user.pk).defer("html")

    @admin.display(description=_("result"))
    def result(self, task: LongTask) -> str:
        return task.summary.partition("\n")[0]

    def change_view(self, request: Any, object_id: str, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not self.has_view_permission(request):
            raise PermissionDenied
        if (task := self.get_object(request, object_id)) is None:
            raise Http404
        if not request.user.has_perm(task.permission):
            raise PermissionDenied
        if name := request.GET.get("file"):
            if name not in task.files:
                raise Http404
            audit.record(request.user, "background_task.downloaded", task=task.pk, file=name)
            return FileResponse(default_storage.open(task.files[name]), as_attachment=True, filename=name)
        page = {"title": task.title, "task": task, "percent": long_work.percent_of(task) if task.is_open else None}
        return TemplateResponse(request, "admin/long_work/task.html", self.admin_site.each_context(request) | page)
