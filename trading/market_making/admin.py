"""Market makers' agreements and reports, for staff."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.formats import date_format
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from unfold.decorators import action

from agents.admin.pages import OperationPage
from agents.models import Agent
from common import clock, typed_numbers
from common.admin import ReadOnlyAdmin, ReadOnlyInline
from common.one_reading import reads_state_once
from common.templatetags.figures import figure
from trading.market_making import agreements, views
from trading.market_making.models import MakerAgreement, MakerReport, MakerSession, Presence, quotable_products


class AgreementForm(forms.Form):
    agent = forms.ModelChoiceField(Agent.objects.filter(status=Agent.Status.ADMITTED), label=_("Agent"))
    products = forms.MultipleChoiceField(
        label=_("Products"), choices=lambda: list(quotable_products().items()), widget=forms.CheckboxSelectMultiple
    )
    maturities = typed_numbers.IntegerField(
        label=_("Nearest contracts of each product"),
        min_value=1,
        max_value=100,
        initial=1,
        help_text=_("With 2, the two that deliver first among those with an order book that day."),
    )
    max_spread = typed_numbers.DecimalField(label=_("Maximum spread (€/MWh)"), max_digits=8, decimal_places=3)
    min_quantity = typed_numbers.IntegerField(
        label=_("Minimum quantity"), min_value=1, max_value=10**6, help_text=_("On each side, in an order’s units.")
    )
    required_share = typed_numbers.DecimalField(
        label=_("Share of the session (%)"), max_digits=5, decimal_places=2, help_text=_("Of continuous trading.")
    )
    valid_from = forms.DateField(label=_("First day"), initial=clock.today)
    valid_until = forms.DateField(label=_("Last day"), required=False, help_text=_("Empty: until it is ended."))


class RecordPage(OperationPage):
    title = _("Record an agreement")
    permission = "trading.change_makeragreement"
    icon = "add"
    form_class = AgreementForm
    effects = [
        _("The agent is told, and its quotes are measured after each day."),
        _("The terms cannot be changed later: end the agreement, and record another."),
    ]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        return redirect("admin:trading_makeragreement_change", agreements.record_agreement(self.user, **data).pk)


class EndForm(forms.Form):
    last_day = forms.DateField(label=_("Last day"), initial=clock.today)


class EndPage(OperationPage):
    title = _("End the agreement")
    permission = "trading.change_makeragreement"
    icon = "event_busy"
    dangerous = True
    form_class = EndForm
    effects = [_("The agent is told. That day is the last to be measured; if it is before the first, none is.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        agreements.end_agreement(self.user, self.subject, **data)
        return _("The last day is set.")


class PresenceColumns:
    @admin.display(description=_("quoted (%)"))
    def quoted_share(self, presence: Presence) -> str:
        return figure(presence.share)


class ReportColumns(PresenceColumns):
    @admin.display(description=_("month"), ordering="month")
    def period(self, report: MakerReport) -> str:
        return date_format(report.month, "F Y")

    @admin.display(description=_("promised (%)"))
    def promised(self, report: MakerReport) -> str:
        return figure(report.agreement.required_share)

    @admin.display(description=_("result"))
    def result(self, report: MakerReport) -> StrOrPromise:
        return report.verdict


class ReportInline(ReportColumns, ReadOnlyInline):
    model = MakerReport
    verbose_name_plural = _("reports")
    fields = readonly_fields = ["link", "quoted_share", "result"]
    ordering = ["-month"]

    @admin.display(description=_("month"))
    def link(self, report: MakerReport) -> str:
        url = reverse("admin:trading_makerreport_change", args=[report.pk])
        return format_html('<a class="text-link" href="{}">{}</a>', url, self.period(report))


class SessionInline(PresenceColumns, ReadOnlyInline):
    model = MakerSession
    fields = readonly_fields = ["day", "contract", "continuous", "quoted", "quoted_share", "reached"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[MakerSession]:
        return MakerSession.objects.select_related("contract", "report__agreement")

    @admin.display(description=_("continuous trading"))
    def continuous(self, line: MakerSession) -> str:
        return line.open_for

    @admin.display(description=_("quoted"))
    def quoted(self, line: MakerSession) -> str:
        return line.quoted_for

    @admin.display(description=_("share reached"), boolean=True)
    def reached(self, line: MakerSession) -> bool:
        return line.kept


@admin.register(MakerAgreement)
@method_decorator(reads_state_once, name="changelist_view")
class AgreementAdmin(ReadOnlyAdmin):
    list_display = ["agent", "covers", "max_spread", "min_quantity", "required_share", "valid_from", "valid_until"]
    fields = [*list_display[:2], "maturities", *list_display[2:], "measured_until"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic"]
    ordering = ["-pk"]
    inlines = [ReportInline]
    actions_list = ["record"]
    actions_detail = ["end"]

    record = RecordPage.as_action()
    end = EndPage.as_action("running")

    def has_running_permission(self, request: HttpRequest, object_id: str) -> bool:
        agreement = self.get_object(request, object_id)
        return agreement is not None and (agreement.valid_until is None or agreement.valid_until > clock.today())

    @admin.display(description=_("products"))
    def covers(self, agreement: MakerAgreement) -> str:
        return agreement.product_names


@admin.register(MakerReport)
class ReportAdmin(ReportColumns, ReadOnlyAdmin):
    list_display = fields = ["period", "agreement", "quoted_share", "promised", "result", "final"]
    list_filter = ["final"]
    list_select_related = ["agreement__agent", "agent"]
    search_fields = ["agent__name", "agent__eic"]
    date_hierarchy = "month"
    ordering = ["-month", "agreement"]
    inlines = [SessionInline]
    actions_detail = ["download"]

    @action(description=_("Download CSV"), icon="download", permissions=["view"])
    def download(self, request: HttpRequest, object_id: str) -> HttpResponseBase:
        report = self.get_object(request, object_id)
        if report is None:
            raise Http404
        return views.download(report)
