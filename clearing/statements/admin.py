from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from clearing.statements.ladder import open_interest
from clearing.statements.models import ClearingAccount
from clearing.statements.pages import PAGES, TABS, Page
from common.admin import ReadOnlyAdmin, StaffPage
from common.files.downloads import table_download

PERMISSION = "clearing.view_clearingaccount"


def _tabs(account: ClearingAccount) -> list[tuple[str, Any]]:
    return [(reverse(f"admin:clearing_account_{tab.name}", args=[account.pk]), tab.title) for tab in TABS.values()]


class AccountPage(StaffPage):
    title = ""
    permission = PERMISSION
    template_name = "clearing/statements/staff.html"
    page: Page = PAGES["positions/"]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        del kwargs["object_id"]
        content = self.page.content(request, self.subject, **kwargs)
        if not isinstance(content, dict):
            return content
        frame = {"title": f"{self.page.title}: {self.subject}", "page": self.page, "account_tabs": _tabs(self.subject)}
        return self.render_to_response(self.get_context_data(**content | frame))


class OpenInterestPage(StaffPage):
    title = _("Open interest")
    permission = PERMISSION
    template_name = "clearing/statements/open_interest.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        rows = open_interest()
        if request.GET.get("format") == "csv":
            table = [(row.listing.segment, row.listing.code, row.quantity, row.open_mwh) for row in rows]
            return table_download("open-interest", "csv", [("segment", "product", "quantity", "open_mwh"), *table])
        return self.render_to_response(self.get_context_data(rows=rows))


@admin.register(ClearingAccount)
class ClearingAccountAdmin(ReadOnlyAdmin):
    list_display = fields = readonly_fields = ["name", "eic", "status", "pages"]
    list_display_links = None
    search_fields = ["name", "eic"]
    custom_urls = [
        ("open-interest/", "clearing_open_interest", OpenInterestPage.as_view()),
        *(
            (f"<int:object_id>/{address}", f"clearing_account_{page.name}", AccountPage.as_view(page=page))
            for address, page in PAGES.items()
        ),
    ]

    @admin.display(description=_("pages"))
    def pages(self, account: ClearingAccount) -> str:
        return format_html_join(" · ", '<a class="staff-link" href="{}">{}</a>', _tabs(account))
