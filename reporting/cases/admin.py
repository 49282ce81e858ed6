from datetime import datetime
from typing import Any

from django.contrib import admin
from django.db.models import BooleanField, ExpressionWrapper, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.admin import ReadOnlyAdmin
from reporting.cases import alert_pages, case_pages
from reporting.cases.models import WAITING, Case, Verdict
from reporting.surveillance.admin import SupervisionOnly

PAGES_OF_A_CASE = {
    "attach": case_pages.AttachPage,
    "agent": case_pages.AgentPage,
    "note": case_pages.NotePage,
    "upload": case_pages.DocumentPage,
    "decide": case_pages.DecisionPage,
    "sent": case_pages.SentPage,
    "report": case_pages.ReportDownload,
}


class StateFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, StrOrPromise]]:
        return [("waiting", _("Waiting")), ("reported", _("Reported")), ("closed", _("Closed"))]

    def queryset(self, request: HttpRequest, queryset: Any) -> QuerySet[Case]:
        return {
            "waiting": queryset.waiting(),
            "reported": queryset.exclude(submission=None),
            "closed": queryset.filter(decision__verdict=Verdict.UNFOUNDED),
        }.get(self.value() or "", queryset)


@admin.register(Case)
class CaseAdmin(SupervisionOnly, ReadOnlyAdmin):
    list_display = ["number", "title", "concerned", "opened", "standing"]
    list_display_links = ["number", "title"]
    list_filter = [StateFilter]
    list_select_related = ["decision", "submission"]
    search_fields = ["title", "suspicion", "agents__name", "=agents__eic", "contract__code"]
    search_help_text = _("Title, agent or contract")
    actions_list = ["open"]
    open = case_pages.OpenPage.as_action()
    custom_urls = [
        ("alert/<int:alert_id>/take/", "reporting_case_from_alert", alert_pages.FromAlertPage.as_view()),
        ("alert/<int:alert_id>/dismiss/", "reporting_case_dismiss_alert", alert_pages.DismissPage.as_view()),
        (
            "<int:object_id>/documents/<int:document_id>/",
            "reporting_case_document",
            case_pages.DocumentDownload.as_view(),
        ),
        *(
            (f"<int:object_id>/{name}/", f"reporting_case_{name}", page.as_view())
            for name, page in PAGES_OF_A_CASE.items()
        ),
    ]

    def get_ordering(self, request: HttpRequest) -> list[Any]:
        """What waits comes first."""
        return [ExpressionWrapper(WAITING, BooleanField()).desc(), "-id"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Case]:
        return super().get_queryset(request).prefetch_related("agents")

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> Any:
        return case_pages.FilePage.as_view()(request, model_admin=self, object_id=object_id)

    @admin.display(description=_("case"), ordering="id")
    def number(self, case: Case) -> str:
        return case.reference

    @admin.display(description=_("agents"))
    def concerned(self, case: Case) -> str:
        return "; ".join(sorted(agent.name for agent in case.agents.all()))

    @admin.display(description=_("opened"), ordering="at")
    def opened(self, case: Case) -> datetime:
        return case.at

    @admin.display(description=_("state"))
    def standing(self, case: Case) -> StrOrPromise:
        return case.state
