from typing import Any

from django.contrib import admin
from django.db.models import F, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from unfold.decorators import display

from agents.withdrawal import pages
from agents.withdrawal.models import Withdrawal
from agents.withdrawal.obstacles import obstacles_to
from common import four_eyes
from common.admin import ReadOnlyAdmin


@admin.register(Withdrawal)
class WithdrawalAdmin(ReadOnlyAdmin):
    list_display = ["agent", "leaving", "ground", "stage", "effective_on", "entered_at"]
    fields = [
        "agent",
        "leaving",
        "ground",
        "stage_in_words",
        "effective_on",
        "entered_at",
        "entered_by",
        "from_portal",
        "note",
        "obstacles",
        "began_at",
        "closed_at",
        "reason",
    ]
    list_filter = ["status", "ground"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic"]
    ordering = [F("closed_at").desc(nulls_first=True), "effective_on"]
    actions_detail = ["begin", "call_off"]
    begin = pages.BeginPage.as_action("waiting")
    call_off = pages.CallOffPage.as_action("open")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Withdrawal]:
        return super().get_queryset(request).annotate(is_proposed=four_eyes.is_proposed(Withdrawal))

    def has_waiting_permission(self, request: HttpRequest, object_id: str) -> bool:
        withdrawal = self.get_object(request, object_id)
        return withdrawal is not None and withdrawal.status == Withdrawal.Status.WAITING

    def has_open_permission(self, request: HttpRequest, object_id: str) -> bool:
        withdrawal = self.get_object(request, object_id)
        return withdrawal is not None and withdrawal.is_open

    @admin.display(description=_("segments"))
    def leaving(self, withdrawal: Withdrawal) -> str:
        return withdrawal.segment_names

    @admin.display(description=_("to clear first"))
    def obstacles(self, withdrawal: Withdrawal) -> str:
        return " ".join(obstacles_to(withdrawal)) or "–"

    @display(description=_("status"), label={"waiting": "warning", "under_way": "info", "done": "success"})
    def stage(self, withdrawal: Any) -> tuple[str, StrOrPromise]:
        if withdrawal.status == Withdrawal.Status.WAITING and withdrawal.is_proposed:
            return withdrawal.status, _("Waiting for a second person")
        return withdrawal.status, withdrawal.get_status_display()

    @admin.display(description=_("status"))
    def stage_in_words(self, withdrawal: Withdrawal) -> StrOrPromise:
        return self.stage(withdrawal)[1]
