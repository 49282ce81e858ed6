"""The page on which finance previews and issues a month."""

from datetime import date
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.utils.translation import gettext_lazy as _

from common import clock
from common.admin import ReadOnlyAdmin, StaffForm, StaffPage
from common.errors import Refused
from invoicing import exports, monthly_run, run_queue
from invoicing.models import InvoiceRun
from invoicing.months import month_before


class MonthForm(StaffForm):
    month = forms.DateField(
        label=_("Month"),
        input_formats=["%Y-%m"],
        widget=forms.DateInput({"type": "month"}, format="%Y-%m"),
        error_messages={"invalid": _("Write the month as in 2026-11.")},
    )

    def clean_month(self) -> date:
        month = self.cleaned_data["month"]
        if not 2000 <= month.year <= 2090:
            raise forms.ValidationError(_("Choose a month in the years 2000 to 2090."))
        return month


class MonthPage(StaffPage):
    title = _("Monthly run")
    permission = "invoicing.issue_invoice"
    template_name = "invoicing/month.html"

    @cached_property
    def form(self) -> MonthForm:
        return MonthForm({"month": self.request.GET.get("month") or f"{month_before(clock.today()):%Y-%m}"})

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        figures = _state_of(self.form.cleaned_data["month"]) if self.form.is_valid() else {}
        return super().get_context_data(form=self.form, **figures)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not self.form.is_valid():
            return self.get(request)
        month = self.form.cleaned_data["month"]
        if "zip" in request.POST:
            return exports.download_zip(monthly_run.invoices_of(month), f"invoices-{month:%Y-%m}.zip")
        try:
            run_queue.request_run(self.user, month)
        except Refused as refusal:
            messages.error(request, refusal.detail)
        return HttpResponseRedirect(f"{request.path}?month={month:%Y-%m}")


@admin.register(InvoiceRun)
class InvoiceRunAdmin(ReadOnlyAdmin):
    """Only routes the page: runs have no list of their own."""

    custom_urls = [("month/", "invoicing_month", MonthPage.as_view())]


def _state_of(month: date) -> dict[str, Any]:
    run = InvoiceRun.objects.filter(month=month).first()
    invoices = list(monthly_run.invoices_of(month).order_by("number"))
    state = {"month": month, "run": run, "invoices": invoices, "issued_total": sum(each.total for each in invoices)}
    if run and run.is_open:
        return state
    try:
        monthly_run.check_can_issue(month)
    except Refused as refusal:
        state["obstacles"] = refusal.detail.splitlines()
    preview = monthly_run.preview_month(month)
    rows = [(draft, " ".join(draft.buyer.problems())) for draft in preview.drafts]
    ready = [draft for draft, problems in rows if not problems]
    return state | {
        "drafts": rows,
        "ready_count": len(ready),
        "ready_total": sum(draft.total for draft in ready),
        "warnings": preview.warnings,
    }
