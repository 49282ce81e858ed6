from typing import Any

from django.contrib import admin
from django.db.models import F
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from unfold.decorators import display

from agents.applications import checklist, staff_pages
from agents.applications.models import Application
from common.admin import ReadOnlyAdmin

PAGES = {
    "ask": staff_pages.AskPage,
    "upload": staff_pages.UploadPage,
    "contact": staff_pages.ContactPage,
    "contract": staff_pages.ContractPage,
    "payment": staff_pages.PaymentPage,
    "refuse": staff_pages.RefusePage,
    "admit": staff_pages.AdmissionPage,
}


@admin.register(Application)
class ApplicationAdmin(ReadOnlyAdmin):
    list_display = ["agent", "segment_list", "stage", "still_open", "opened_at"]
    list_filter = ["status"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic"]
    custom_urls = [
        *((f"<object_id>/{name}/", f"agents_application_{name}", page.as_view()) for name, page in PAGES.items()),
        ("<object_id>/documents/<int:attachment>/", "agents_application_document", staff_pages.DocumentPage.as_view()),
    ]

    def get_ordering(self, request: HttpRequest) -> list[Any]:
        return [F("decided_at").desc(nulls_first=True), "opened_at"]

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> Any:
        return staff_pages.ChecklistPage.as_view()(request, model_admin=self, object_id=object_id)

    @admin.display(description=_("segments"))
    def segment_list(self, application: Application) -> str:
        return application.segment_names

    @display(description=_("status"), label={"open": "warning", "asked": "info", "admitted": "success"})
    def stage(self, application: Application) -> tuple[str, StrOrPromise]:
        if application.is_open and application.awaits_applicant:
            return "asked", _("Waiting for the applicant")
        return application.status, application.get_status_display()

    @admin.display(description=_("open items"))
    def still_open(self, application: Application) -> str:
        return str(len(checklist.open_items(application))) if application.is_open else "–"
