from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from unfold.contrib.filters.admin import CheckboxFilter
from unfold.decorators import action

from common.admin import ReadOnlyAdmin, ReadOnlyInline, StaffPage
from invoicing import exports
from invoicing.books.history import history_of
from invoicing.models import Invoice, InvoiceLine
from invoicing.payments.balances import State, with_balance
from invoicing.templatetags.invoice_states import COLOURS
from invoicing.templatetags.invoicing import figure


class Download(StaffPage):
    permission = "invoicing.view_invoice"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return exports.download(self.subject, kwargs["extension"])


class LineInline(ReadOnlyInline):
    model = InvoiceLine
    fields = readonly_fields = ["description", "shown_quantity", "shown_price", "vat_rate", "shown_amount", "behind"]

    def has_view_permission(self, request: HttpRequest, obj: Invoice | None = None) -> bool:
        return request.user.has_perm("invoicing.view_invoice")

    @admin.display(description=_("quantity"))
    def shown_quantity(self, line: InvoiceLine) -> str:
        return f"{figure(line.quantity, 0)} {line.get_unit_display()}"

    @admin.display(description=_("unit price"))
    def shown_price(self, line: InvoiceLine) -> str:
        return figure(line.unit_price)

    @admin.display(description=_("amount"))
    def shown_amount(self, line: InvoiceLine) -> str:
        return figure(line.amount)

    @admin.display(description=_("detail"))
    def behind(self, line: InvoiceLine) -> str:
        if line.unit != InvoiceLine.Unit.MWH:
            return ""
        url = reverse("admin:invoicing_line", args=[line.invoice_id, line.position])
        return format_html('<a class="staff-link" href="{}">{}</a>', url, _("Trades"))


class StateFilter(CheckboxFilter):
    title = _("state")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> Any:
        return State.choices

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(state__in=self.value()) if self.value() else queryset


@admin.register(Invoice)
class InvoiceAdmin(ReadOnlyAdmin):
    list_display = [
        *("shown_number", "buyer_name", "kind_and_month", "due"),
        *("shown_total", "shown_paid", "shown_outstanding", "shown_state"),
    ]
    list_filter = [StateFilter, "kind", "agent", "issue_date"]
    export_columns = [
        *("number", "buyer_name", "kind", "period_start", "issue_date", "due_date"),
        *("net", "vat", "total", "shown_paid", "shown_outstanding", "shown_state"),
    ]
    search_fields = ["number", "agent__name", "agent__eic", "buyer_details__name"]
    date_hierarchy = "period_start"
    fields = [
        ("number", "documents"),
        ("kind", "shown_state"),
        ("issued_by", "billed_to"),
        ("period_start", "period_end"),
        ("issue_date", "due_date"),
        ("net", "vat"),
        ("total", "iban"),
    ]
    inlines = [LineInline]
    change_form_after_template = "invoicing/books/staff_history.html"
    actions = ["download_zip"]
    actions_detail = ["verify", "rectify"]
    custom_urls = [
        ("<object_id>/download/<extension>/", "invoicing_download", Download.as_view()),
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return with_balance(super().get_queryset(request))

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        return [*self.fields, ("corrects", "reason")] if obj and obj.corrects_id else self.fields

    def render_change_form(self, request: HttpRequest, context: dict[str, Any], *args: Any, **kwargs: Any) -> Any:
        return super().render_change_form(request, context | history_of(context["original"]), *args, **kwargs)

    @admin.display(description=_("agent"), ordering="agent__name")
    def buyer_name(self, invoice: Invoice) -> str:
        return invoice.buyer.name

    @admin.display(description=_("kind and month"), ordering="period_start")
    def kind_and_month(self, invoice: Invoice) -> str:
        return format_html("{}<br>{}", invoice.get_kind_display(), date_format(invoice.period_start, "M Y"))

    @admin.display(description=_("due date"), ordering="due_date")
    def due(self, invoice: Invoice) -> str:
        return _unbroken(date_format(invoice.due_date, "j M Y"))

    @admin.display(description=_("number"), ordering="number")
    def shown_number(self, invoice: Invoice) -> str:
        return _unbroken(invoice.number)

    @admin.display(description=_("total (€)"), ordering="total")
    def shown_total(self, invoice: Invoice) -> str:
        return _to_the_right(figure(invoice.total))

    @admin.display(description=_("paid (€)"), ordering="paid")
    def shown_paid(self, invoice: Any) -> str:
        return _to_the_right("–" if invoice.original_id else figure(invoice.paid))

    @admin.display(description=_("outstanding (€)"), ordering="outstanding")
    def shown_outstanding(self, invoice: Any) -> str:
        return _to_the_right("–" if invoice.original_id else figure(invoice.outstanding))

    @admin.display(description=_("state"), ordering="state")
    def shown_state(self, invoice: Any) -> str:
        if invoice.original_id:
            return str(State(invoice.state).label)
        label = {"text": State(invoice.state).label, "variant": COLOURS.get(invoice.state)}
        return render_to_string("unfold/helpers/label.html", label)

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
    def download_zip(self, request: Any, invoices: QuerySet[Invoice]) -> HttpResponseBase:
        return exports.download_zip(invoices, "invoices.zip", request.user)

    @action(description=_("Verify"), permissions=["invoicing.view_invoice"])
    def verify(self, request: HttpRequest, object_id: str) -> HttpResponse:
        return self._go_to("admin:invoicing_verify_stored", request, object_id)

    @action(description=_("Rectify"), permissions=["invoicing.issue_invoice"])
    def rectify(self, request: HttpRequest, object_id: str) -> HttpResponse:
        return self._go_to("admin:invoicing_rectify", request, object_id)

    def _go_to(self, route: str, request: HttpRequest, object_id: str) -> HttpResponse:
        if (invoice := self.get_object(request, object_id)) is None:
            raise Http404
        return redirect(route, invoice.pk)


def _unbroken(text: str) -> str:
    return format_html('<span class="whitespace-nowrap">{}</span>', text)


def _to_the_right(text: str) -> str:
    return format_html('<span class="block text-right">{}</span>', text)
