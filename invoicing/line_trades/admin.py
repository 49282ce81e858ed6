from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from common.admin import ReadOnlyAdmin, StaffPage
from invoicing.line_trades import listing
from invoicing.models import Invoice, InvoiceLine


class LinePage(StaffPage):
    title = _("Trades behind an invoice")
    permission = "invoicing.view_invoice"
    template_name = "invoicing/line_trades/staff.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        line = listing.find_line(Invoice.objects.all(), kwargs["pk"], kwargs["position"])
        if request.GET.get("format") == "csv":
            return listing.download(line)
        return self.render_to_response(self.get_context_data(**listing.page_context(request, line)))


@admin.register(InvoiceLine)
class InvoiceLineAdmin(ReadOnlyAdmin):
    """Only routes the page: lines have no list of their own."""

    custom_urls = [("<int:pk>/line/<int:position>/", "invoicing_line", LinePage.as_view())]
