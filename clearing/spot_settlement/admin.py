from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from clearing.spot_settlement import export, statements
from clearing.spot_settlement.models import CashStatement, SettlementPeriod
from common import audit, clock
from common.admin import ReadOnlyAdmin, ReadOnlyInline
from common.files.downloads import table_download
from common.locking import back_office_transaction
from common.templatetags.figures import figure


class PaymentForm(forms.Form):
    paid_on = forms.DateField(label=_("Paid on"), initial=clock.today)
    reference = forms.CharField(label=_("Reference of the transfer"), max_length=64)


class MarkPaidPage(OperationPage):
    title = _("Mark as paid")
    permission = "clearing.settle_cashstatement"
    icon = "check"
    form_class = PaymentForm
    effects = [_("The statement is closed for good. If the agent owed it, that much of its guarantees is free again.")]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        direction = _("the agent pays (€)") if self.subject.net < 0 else _("the agent collects (€)")
        return [(_("agent"), self.subject.agent), (direction, figure(abs(self.subject.net)))]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        statements.mark_paid(self.user, self.subject, **data)
        return _("The statement is marked as paid.")


class FormatForm(forms.Form):
    file_format = forms.ChoiceField(label=_("Format"), choices=[("csv", "CSV"), ("xlsx", "XLSX")])


class DownloadPage(OperationPage):
    title = _("Download")
    permission = "clearing.view_cashstatement"
    icon = "download"
    form_class = FormatForm
    effects = [_("One row for each side of each trade, as it went to the party that invoices the gas.")]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        with back_office_transaction():
            audit.record(self.user, "settlement_period.downloaded", self.subject)
        rows = export.rows_of(self.subject.statements.all())
        download = table_download(export.file_name(self.subject), data["file_format"], rows)
        return HttpResponse(download.getvalue(), headers=download.headers)


@admin.register(CashStatement)
class CashStatementAdmin(ReadOnlyAdmin):
    list_display = ["period", "agent", "collections", "payments", "net", "paid_on"]
    fields = [*list_display, "payment_reference"]
    list_filter = [("paid_on", admin.EmptyFieldListFilter), "period"]
    list_select_related = ["agent", "period"]
    search_fields = ["agent__name", "agent__eic"]
    ordering = ["-pk"]
    actions_detail = ["mark_paid"]
    mark_paid = MarkPaidPage.as_action("pay")

    def has_pay_permission(self, request: HttpRequest, object_id: str) -> bool:
        return statements.unpaid().filter(pk=object_id).exists()


class Statements(ReadOnlyInline):
    model = CashStatement
    fields = ["agent", "collections", "payments", "net", "paid_on"]


@admin.register(SettlementPeriod)
class SettlementPeriodAdmin(ReadOnlyAdmin):
    list_display = ["first_day", "last_day", "closed_at"]
    fields = list_display
    ordering = ["-pk"]
    inlines = [Statements]
    actions_detail = ["download"]
    download = DownloadPage.as_action()
