"""The log of telephone recordings, and the requests to listen to them."""

from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from common.admin import ReadOnlyAdmin, ReadOnlyInline
from trading.admin import recording_pages as pages
from trading.models import ListeningRequest, Recording, RecordingAccess, RecordingHold
from trading.recordings import retention


class HoldInline(ReadOnlyInline):
    model = RecordingHold
    fields = readonly_fields = ["ground", "case", "placed_at", "lifted_at", "resolution"]


class AccessInline(ReadOnlyInline):
    model = RecordingAccess
    fields = readonly_fields = ["at", "user", "purpose", "request", "present", "note"]
    ordering = ["-pk"]


@admin.register(Recording)
class RecordingAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "recorded_at", "agent", "speakers", "keep_until", "held", "destroyed_at"]
    list_select_related = ["agent"]
    list_filter = [("destroyed_at", admin.EmptyFieldListFilter)]
    search_fields = ["agent__name", "speakers", "sha256"]
    search_help_text = _("Agent, speaker or SHA-256")
    date_hierarchy = "recorded_at"
    ordering = ["-recorded_at"]
    fields = ["agent", "recorded_at", "speakers", "size", "sha256", "keep_until", "destroyed_at"]
    inlines = [HoldInline, AccessInline]
    actions_list = ["upload"]
    actions_detail = ["ask", "place_hold", "lift_hold", "open_file"]

    upload = pages.UploadPage.as_action()
    ask = pages.AskPage.as_action("kept")
    place_hold = pages.HoldPage.as_action("kept")
    lift_hold = pages.LiftPage.as_action("held")
    open_file = pages.OpenPage.as_action("kept")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Recording]:
        return super().get_queryset(request).annotate(is_held=retention.is_held())

    def has_kept_permission(self, request: HttpRequest, object_id: str) -> bool:
        recording = self.get_object(request, object_id)
        return recording is not None and not recording.destroyed_at

    def has_held_permission(self, request: HttpRequest, object_id: str) -> bool:
        recording = self.get_object(request, object_id)
        return recording is not None and recording.is_held

    @admin.display(description=_("held"), ordering="is_held")
    def held(self, recording: Any) -> str:
        return str(pgettext_lazy("a recording is kept from deletion", "Held")) if recording.is_held else "–"


@admin.register(ListeningRequest)
class ListeningRequestAdmin(ReadOnlyAdmin):
    list_display = ["__str__", "requested_at", "recording", "agent", "requested_by", "status"]
    list_select_related = ["recording", "agent", "requested_by"]
    list_filter = ["status"]
    ordering = ["-pk"]
    fields = [
        *("recording", "agent", "requested_by", "requested_at", "reason", "transcript"),
        *("status", "decided_by", "decided_at", "answer"),
    ]
    actions_detail = ["decide", "hear"]

    decide = pages.DecidePage.as_action("pending")
    hear = pages.HearingPage.as_action("accepted")

    def has_pending_permission(self, request: HttpRequest, object_id: str) -> bool:
        return getattr(self.get_object(request, object_id), "status", None) == ListeningRequest.Status.PENDING

    def has_accepted_permission(self, request: HttpRequest, object_id: str) -> bool:
        return getattr(self.get_object(request, object_id), "status", None) == ListeningRequest.Status.ACCEPTED
