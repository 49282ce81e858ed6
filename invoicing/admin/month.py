"""The page on which finance reviews and issues a month."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.core.paginator import Paginator
from django.db.models import Count, Q, QuerySet, Sum
from django.http import HttpRequest, HttpResponseBase, HttpResponseRedirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from common import clock, typed_numbers
from common.admin import ActionPage, ReadOnlyAdmin, StaffForm, StaffPage
from common.errors import Refused
from common.months import month_before
from invoicing import exports, monthly_run, review, run_calendar, run_queue
from invoicing.models import InvoiceRun

ROWS_PER_PAGE = 50


class MonthForm(StaffForm):
    month = forms.DateField(
        label=_("Month"),
        input_formats=["%Y-%m"],
        widget=forms.DateInput({"type": "month"}, format="%Y-%m"),
        error_messages={"invalid": _("Write the month as in 2026-11.")},
    )
    q = forms.CharField(label=_("Agent"), required=False, widget=forms.TextInput({"placeholder": _("Name or EIC")}))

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
        month = self.request.GET.get("month") or f"{month_before(clock.today()):%Y-%m}"
        return MonthForm({"month": month, "q": self.request.GET.get("q", "")})

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        figures = self._state_of(self.form.cleaned_data["month"]) if self.form.is_valid() else {}
        return super().get_context_data(form=self.form, **figures)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not self.form.is_valid():
            return self.get(request)
        month = self.form.cleaned_data["month"]
        if "zip" in request.POST:
            return exports.download_zip(monthly_run.invoices_of(month), f"invoices-{month:%Y-%m}.zip", self.user)
        try:
            if "prepare" in request.POST:
                run_queue.request_drafts(self.user, month)
            else:
                reviewed = request.POST.get("reviewed", "")
                run_queue.request_issue(self.user, month, int(reviewed) if reviewed.isdecimal() else None)
        except Refused as refusal:
            messages.error(request, refusal.detail)
        return HttpResponseRedirect(run_queue.page_of(month))

    def _state_of(self, month: date) -> dict[str, Any]:
        runs, invoices = InvoiceRun.objects.filter(month=month), monthly_run.invoices_of(month)
        pages = Paginator(self._searched(invoices).order_by("number"), ROWS_PER_PAGE)
        run, issued = runs.first(), _count_and_sum(invoices)
        state: dict[str, Any] = {
            "month": month,
            "run": run,
            "deadline": run_calendar.deadline(month),
            "automatic_day": run_calendar.automatic_day(),
            "invoices": pages.get_page(self.request.GET.get("issued_page")),
            "issued": issued,
        }
        if run and run.is_open:
            return state
        try:
            monthly_run.check_can_issue(month)
        except Refused as refusal:
            state["obstacles"] = refusal.detail.splitlines()
        drafts = review.drafts_left(month)
        left, ready = _count_and_sum(drafts), _count_and_sum(drafts.filter(problem=""))
        return state | {
            "preparation": review.last_preparation(month),
            "last_issue": runs.filter(step=InvoiceRun.Step.ISSUE).first(),
            "left": left,
            "ready": ready,
            "held_back_count": left["count"] - ready["count"],
            "month_total": left["sum"] + issued["sum"],
            "before": _count_and_sum(monthly_run.invoices_of(month_before(month))),
            "dropped_out": review.dropped_out(month).values_list("agent__name", "total"),
            **self._page_of_drafts(month),
        }

    def _page_of_drafts(self, month: date) -> dict[str, Any]:
        """Those held back come first, and then those that differ most from the month before."""
        drafts = self._searched(review.beside_month_before(month))
        figures = drafts.values_list("pk", "problem", "total", "total_before")
        changes = {pk: (bool(problem), total - (before or 0)) for pk, problem, total, before in figures}
        order = sorted(changes, key=lambda pk: (not changes[pk][0], -abs(changes[pk][1]), pk))
        page = Paginator(order, ROWS_PER_PAGE).get_page(self.request.GET.get("page"))
        shown = drafts.select_related("agent").in_bulk(page.object_list)
        rows = [(shown[pk], _lines_of(shown[pk].lines), changes[pk][1]) for pk in page if pk in shown]
        return {"drafts": rows, "draft_page": page}

    def _searched(self, records: QuerySet[Any]) -> QuerySet[Any]:
        words = self.form.cleaned_data["q"]
        return records.filter(Q(agent__name__icontains=words) | Q(agent__eic__icontains=words)) if words else records


class AutomaticForm(StaffForm):
    working_day = typed_numbers.IntegerField(
        label=_("Working day"),
        required=False,
        min_value=1,
        max_value=run_calendar.LAST_WORKING_DAY,
        help_text=_("From 1 to 15. Leave it empty to issue each month yourself."),
    )


class AutomaticPage(ActionPage):
    title = _("Automatic issue")
    permission = "invoicing.issue_invoice"
    form_class = AutomaticForm
    submit_label = _("Save")
    effects = [
        _("On this working day of each month, the month before is issued as it then stands, without review."),
        _("If that day has passed, what is left of last month is issued now, or on the next working day."),
        _("An invoice that is held back is tried again each working day, and finance is told."),
    ]

    def get_initial(self) -> dict[str, Any]:
        return {"working_day": run_calendar.automatic_day()}

    def get_return_url(self) -> str:
        return reverse("admin:invoicing_month")

    def perform(self, form: AutomaticForm) -> str:
        day = form.cleaned_data["working_day"]
        run_calendar.set_automatic_day(self.user, day)
        return str(_("Automatic issue is on.") if day else _("Automatic issue is off."))


@admin.register(InvoiceRun)
class InvoiceRunAdmin(ReadOnlyAdmin):
    """Only routes the pages: runs have no list of their own."""

    custom_urls = [
        ("month/", "invoicing_month", MonthPage.as_view()),
        ("automatic/", "invoicing_automatic", AutomaticPage.as_view()),
    ]


def _count_and_sum(records: QuerySet[Any]) -> dict[str, Any]:
    found = records.aggregate(count=Count("pk"), sum=Sum("total"))
    return found | {"sum": found["sum"] or Decimal(0)}


def _lines_of(stored: list[list[str]]) -> list[tuple[str, Decimal, Decimal]]:
    return [(description, Decimal(quantity), Decimal(price)) for description, quantity, price in stored]
