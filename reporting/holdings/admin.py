from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.admin import ReadOnlyAdmin, StaffPage
from common.files.downloads import table_download
from reporting.holdings import weekly
from reporting.holdings.models import WeeklyHoldings


class Download(StaffPage):
    title = _("Weekly positions")
    permission = "reporting.view_weeklyholdings"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        report = self.subject
        rows = weekly.table(report.day, weekly.rows_of(report.full_rows))
        return table_download(f"positions-{report.segment}-{report.day}-confidential", "csv", rows)


@admin.register(WeeklyHoldings)
class WeeklyHoldingsAdmin(ReadOnlyAdmin):
    list_display = fields = readonly_fields = ["day", "segment", "published_at", "state", "full_copy"]
    list_select_related = ["message"]
    ordering = ["-day"]
    custom_urls = [("<int:object_id>/download/", "reporting_weeklyholdings_download", Download.as_view())]

    @admin.display(description=_("to the authority"))
    def state(self, report: WeeklyHoldings) -> StrOrPromise:
        if report.message.delivered_at:
            return _("Sent")
        return _("In the outbox") if report.message.next_attempt_at else _("Given up")

    @admin.display(description=_("the authority's copy"))
    def full_copy(self, report: WeeklyHoldings) -> str:
        address = reverse("admin:reporting_weeklyholdings_download", args=[report.pk])
        return format_html('<a class="staff-link" href="{}">CSV</a>', address)
