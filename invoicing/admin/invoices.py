from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.template.loader import render_to_string
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from common.admin import ReadOnlyAdmin, ReadOnlyInline, StaffPage
from invoicing import exports
from invoicing.models import Invoice, InvoiceLine
from invoicing.templatetags.invoicing import figure


class Download(StaffPage):
    permission = "invoicing.view_invoice"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return exports.download(self.subject, kwargs["extension"])


class LineInline(ReadOnlyInline):
    model = InvoiceLine
    fields = readonly_fields = ["description", "shown_quantity", "shown_price", "vat_rate", "amount"]

    def has_view_permission(self, request: HttpRequest, obj: Invoice | None = None) -> bool:
        return request.user.has_perm("invoicing.view_invoice")

    @admin.display(description=_("quantity"))
    def shown_quantity(self, line: InvoiceLine) -> str:
        return f"{figure(line.quantity, 0)} {line.get_unit_display()}"

    @admin.display(description=_("unit price"))
    def shown_price(self, line: InvoiceLine) -> str:
        return figure(line.unit_price)


@admin.register(Invoice)
class InvoiceAdmin(ReadOnlyAdmin):
    list_display = ["shown_number", "buyer_name", "month", "issue_date", "due_date", "shown_total", "documents"]
    search_fields = ["number", "agent__name", "agent__eic", "buyer_details__name"]
    date_hierarchy = "period_start"
    fields = [
        ("number", "documents"),
        ("issued_by", "billed_to"),
        ("period_start", "period_end"),
        ("issue_date", "due_date"),
        ("net", "vat"),
        ("total", "iban"),
    ]
    inlines = [LineInline]
    actions = ["download_zip"]
    custom_urls = [
        ("<object_id>/download/<extension>/", "invoicing_download", Download.as_view()),
    ]

    @admin.display(description=_("agent"), ordering="agent__name")
    def buyer_name(self, invoice: Invoice) -> str:
        return invoice.buyer.name

    @admin.display(description=_("month"), ordering="period_start")
    def month(self, invoice: Invoice) -> str:
        return format_html('<span class="whitespace-nowrap">{}</span>', f"{invoice.period_start:%Y-%m}")

    @admin.display(description=_("number"), ordering="number")
    def shown_number(self, invoice: Invoice) -> str:
        return format_html('<span class="whitespace-nowrap">{}</span>', invoice.number)

    @admin.display(description=_("total (€)"), ordering="total")
    def shown_total(self, invoice: Invoice) -> str:
        return format_html('<span class="block text-right">{}</span>', figure(invoice.total))

    @admin.display(description=_("issued by"))
    def issued_by(self, invoice: Invoice) -> str:
        return render_to_string("invoicing/party.html", {"party": invoice.seller})

    @admin.display(description=_("billed to"))
    def billed_to(self, invoice: Invoice) -> str:
        return render_to_string("invoicing/party.html", {"party": invoice.buyer})

    @admin.display(description=_("download"))
    def documents(self, invoice: Invoice) -> str:
        return render_to_string("invoicing/staff_downloads.html", {"invoice": invoice})

    @admin.action(description=_("Download as a ZIP file"), permissions=["view"])
    def download_zip(self, request: HttpRequest, invoices: QuerySet[Invoice]) -> HttpResponseBase:
        return exports.download_zip(invoices, "invoices.zip")
