from django.contrib import admin
from django.db.models import F, QuerySet
from django.http import HttpRequest

from agents.privacy import pages
from agents.privacy.models import Retention
from common.admin import ReadOnlyAdmin


@admin.register(Retention)
class RetentionAdmin(ReadOnlyAdmin):
    """The dates, and never the data."""

    list_display = fields = ["agent", "ended_on", "erase_on", "postponed_for", "erased_at"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic"]
    ordering = [F("erased_at").desc(nulls_first=True), "erase_on"]
    actions_detail = ["postpone"]
    postpone = pages.PostponePage.as_action("kept")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Retention]:
        return super().get_queryset(request).defer("blocked")

    def lookup_allowed(self, lookup: str, value: str, request: HttpRequest | None = None) -> bool:
        # A filter in the address would otherwise tell whether a name is in the blocked data.
        return not lookup.startswith("blocked") and super().lookup_allowed(lookup, value, request)

    def has_kept_permission(self, request: HttpRequest, object_id: str) -> bool:
        retention = self.get_object(request, object_id)
        return retention is not None and retention.erased_at is None
