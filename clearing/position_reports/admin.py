from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from clearing.position_reports import forms, holders, limits, records, reductions
from clearing.position_reports.models import (
    HolderDeclaration,
    PositionReport,
    ReductionAnswer,
    ReductionRequest,
    ReportedPosition,
    StatedPosition,
)
from common.admin import ActionPage, ReadOnlyAdmin, ReadOnlyInline, StaffPage
from common.files.writers import CSV_TYPE, csv_lines


class ExportPage(ActionPage):
    title = _("Export the record of operations")
    submit_label = _("Download")
    permission = "clearing.export_operations"
    form_class = forms.ExportForm
    icon = "download"
    effects = [_("You get a CSV file that names the participants. The export is noted in the audit trail.")]

    def perform(self, form: Any) -> HttpResponse:
        name = "{segment}-{kind}-{first}-{last}.csv".format(**form.cleaned_data)
        lines = csv_lines(records.export(self.user, **form.cleaned_data))
        return HttpResponse(lines, CSV_TYPE, headers={"Content-Disposition": content_disposition_header(True, name)})


class Positions(ReadOnlyInline):
    model = ReportedPosition
    fields = readonly_fields = ["contract", "client", "quantity"]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("clearing.view_positionreport")


@admin.register(PositionReport)
class PositionReportAdmin(ReadOnlyAdmin):
    list_display = fields = readonly_fields = ["day", "agent", "version", "cause", "made_at", "open_until", "standing"]
    list_select_related = ["agent"]
    search_fields = ["agent__name", "agent__eic"]
    date_hierarchy = "day"
    ordering = ["-day", "agent__name", "-version"]
    inlines = [Positions]
    actions_list = ["export_record"]
    export_record = ExportPage.as_action()

    def get_queryset(self, request: HttpRequest) -> QuerySet[PositionReport]:
        return PositionReport.objects.with_state()

    @admin.display(description=_("state"))
    def standing(self, report: PositionReport) -> StrOrPromise:
        return report.state_label


@admin.register(StatedPosition)
class StatedPositionAdmin(ReadOnlyAdmin):
    list_display = ["day", "agent", "contract", "client", "quantity", "stated_at"]
    fields = readonly_fields = [*list_display, "stated_by", "reason"]
    search_fields = ["agent__name", "client", "contract__code"]


class DeclarePage(ActionPage):
    title = submit_label = _("Declare a category")
    permission = "clearing.add_holderdeclaration"
    form_class = forms.StaffCategoryForm
    icon = "category"
    effects = [_("From the next weekly report on, the holder's positions count in this category.")]

    def perform(self, form: Any) -> StrOrPromise:
        given = form.cleaned_data
        holders.declare(self.user, given["agent"].pk, given["category"], given["client"])
        return _("The category is recorded.")


@admin.register(HolderDeclaration)
class HolderDeclarationAdmin(ReadOnlyAdmin):
    list_display = fields = readonly_fields = ["agent", "client", "category", "declared_at", "declared_by"]
    list_select_related = ["agent", "declared_by"]
    list_filter = ["category"]
    search_fields = ["agent__name", "client"]
    actions_list = ["declare"]
    declare = DeclarePage.as_action()


class LimitsPage(StaffPage):
    title = _("Position limits")
    permission = "clearing.view_reductionrequest"
    template_name = "admin/clearing/position_limits.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        asked = {(each.agent_id, each.contract_id): each for each in reductions.open_requests()}
        rows = [(usage, asked.get((usage.agent.pk, usage.contract.pk))) for usage in limits.usages()]
        return super().get_context_data(rows=rows, **kwargs)


class RequestPage(ActionPage):
    title = submit_label = _("Request a reduction")
    permission = "clearing.add_reductionrequest"
    form_class = forms.ReductionForm
    icon = "trending_down"
    effects = [
        _("The participant is told in the portal and by mail, and can answer."),
        _("The request closes once the position is down to this quantity. You are alerted if the deadline passes."),
    ]

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in ("agent", "product", "target")}

    def perform(self, form: Any) -> StrOrPromise:
        reductions.request_reduction(self.user, **form.cleaned_data)
        return _("The request has been sent.")


class WithdrawPage(ActionPage):
    title = submit_label = _("Withdraw the request")
    permission = "clearing.add_reductionrequest"
    form_class = forms.ReasonForm
    icon = "undo"
    effects = [_("The request closes, and the participant is told.")]

    def perform(self, form: Any) -> StrOrPromise:
        reductions.withdraw(self.user, self.subject, form.cleaned_data["reason"])
        return _("The request is withdrawn.")


class Answers(ReadOnlyInline):
    model = ReductionAnswer
    fields = readonly_fields = ["at", "by", "text"]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return request.user.has_perm("clearing.view_reductionrequest")


@admin.register(ReductionRequest)
class ReductionRequestAdmin(ReadOnlyAdmin):
    list_display = ["agent", "contract", "position", "target", "deadline", "status"]
    fields = readonly_fields = [*list_display, "net_now", "reason", "made_at", "made_by", "closed_at"]
    list_filter = ["status"]
    inlines = [Answers]
    actions_list = ["ask"]
    actions_detail = ["withdraw"]
    ask = RequestPage.as_action()
    withdraw = WithdrawPage.as_action("withdraw")
    custom_urls = [("limits/", "clearing_position_limits", LimitsPage.as_view())]

    def has_withdraw_permission(self, request: HttpRequest, object_id: Any = None) -> bool:
        return str(object_id).isdecimal() and reductions.open_requests().filter(pk=object_id).exists()

    @admin.display(description=_("net position now"))
    def net_now(self, request: ReductionRequest) -> int:
        return reductions.net_position(request.agent_id, request.contract)
