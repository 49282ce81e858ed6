from typing import Any

from django.contrib import admin
from django.db.models import Case, QuerySet, When
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from unfold.decorators import display

from agents.changes import pages
from agents.changes.models import DataChange
from agents.changes.record import label_of
from common import four_eyes
from common.admin import ReadOnlyAdmin


@admin.register(DataChange)
class DataChangeAdmin(ReadOnlyAdmin):
    list_display = ["agent", "what", "stage", "origin", "entered_at", "decided_by"]
    fields = [
        "agent",
        "stage_in_words",
        "comparison",
        "origin",
        "entered_at",
        "note",
        "decided_by",
        "decided_at",
        "reason",
    ]
    list_filter = ["status"]
    list_select_related = ["agent", "asked_by", "decided_by"]
    search_fields = ["agent__name", "agent__eic"]
    ordering = [Case(When(status=DataChange.Status.WAITING, then=0), default=1).asc(), "-pk"]
    actions_detail = ["accept", "decline"]
    accept = pages.AcceptPage.as_action("waiting")
    decline = pages.DeclinePage.as_action("waiting")

    def get_queryset(self, request: HttpRequest) -> QuerySet[DataChange]:
        return super().get_queryset(request).annotate(is_proposed=four_eyes.is_proposed(DataChange))

    def has_waiting_permission(self, request: HttpRequest, object_id: str) -> bool:
        change = self.get_object(request, object_id)
        return change is not None and change.status == DataChange.Status.WAITING

    @admin.display(description=_("fields"))
    def what(self, change: DataChange) -> str:
        return ", ".join(map(label_of, change.fields))

    @admin.display(description=_("old and new"))
    def comparison(self, change: DataChange) -> str:
        return pages.comparison(change)

    @admin.display(description=_("asked by"))
    def origin(self, change: DataChange) -> StrOrPromise:
        return str(change.asked_by) if change.asked_by else _("The operator")

    @display(description=_("status"), label={"waiting": "warning", "made": "success", "declined": "danger"})
    def stage(self, change: Any) -> tuple[str, StrOrPromise]:
        if change.status == DataChange.Status.WAITING and change.is_proposed:
            return change.status, _("Waiting for a second person")
        return change.status, change.get_status_display()

    @admin.display(description=_("status"))
    def stage_in_words(self, change: DataChange) -> StrOrPromise:
        return self.stage(change)[1]
