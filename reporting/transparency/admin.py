"""What has been published, and what is still owed."""

from typing import Any

from django.contrib import admin
from django.core.paginator import Paginator
from django.db.models import F, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from common import clock
from common.admin import ReadOnlyAdmin, StaffPage
from reporting.transparency import pending
from reporting.transparency.models import TradePublication

PAGE = 100


class PendingPage(StaffPage):
    title = _("Pending publications")
    permission = "reporting.view_tradepublication"
    template_name = "admin/reporting/transparency/pending.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        page = Paginator(pending.owed(), PAGE).get_page(self.request.GET.get("page"))
        return super().get_context_data(page_obj=page, now=clock.now(), **kwargs)


class TimingFilter(admin.SimpleListFilter):
    title = _("timing")
    parameter_name = "timing"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [("late", _("Published late"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(published_at__gte=F("deadline")) if self.value() else queryset


@admin.register(TradePublication)
class TradePublicationAdmin(ReadOnlyAdmin):
    list_display = ["published_at", "trade", "contract", "kind", "shown", "quantity", "flags", "on_time"]
    fields = [*list_display, "code", "traded_at", "volume_mwh", "deadline"]
    list_filter = [TimingFilter, "kind"]
    list_select_related = ["trade", "contract"]
    search_fields = ["code", "trade__reference", "contract__code"]
    ordering = ["-pk"]
    custom_urls = [("pending/", "reporting_pending_publications", PendingPage.as_view())]

    @admin.display(description=_("price"))
    def shown(self, publication: TradePublication) -> str:
        return str(publication.shown_price)

    @admin.display(description=_("on time"), boolean=True)
    def on_time(self, publication: TradePublication) -> bool:
        return publication.published_at < publication.deadline
