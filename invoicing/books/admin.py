"""Finance's dashboard, statements and exports."""

from datetime import date, timedelta
from typing import Any

from django.contrib import admin
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from common import clock
from common.admin import ActionPage, ReadOnlyAdmin, StaffPage, style_fields
from invoicing.books import chart, dashboard, downloads, plots, statements
from invoicing.books.forms import AccountNumbersForm, PeriodForm
from invoicing.books.models import LedgerAccount


class PeriodPage(StaffPage):
    permission = "invoicing.view_invoice"

    def default_period(self, today: date) -> tuple[date, date]:
        return statements.default_period(today)

    def figures(self, start: date, end: date) -> dict[str, Any]:
        raise NotImplementedError

    def download(self, start: date, end: date) -> HttpResponseBase | None:
        return None

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form = PeriodForm(request.GET, *self.default_period(clock.today()))
        style_fields(form)
        if not form.is_valid():
            return self.render_to_response(self.get_context_data(form=form))
        if (file := self.download(*form.period)) is not None:
            return file
        return self.render_to_response(self.get_context_data(form=form, **self.figures(*form.period)))


class DashboardPage(PeriodPage):
    title = _("Finance dashboard")
    template_name = "invoicing/books/dashboard.html"

    def figures(self, start: date, end: date) -> dict[str, Any]:
        board = dashboard.figures(start, end, clock.today())
        return {"board": board, "plots": plots.of(board)}


class BalancesPage(StaffPage):
    title = _("Agents' statements")
    permission = "invoicing.view_invoice"
    template_name = "invoicing/books/balances.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        accounts = dashboard.accounts(clock.today(), self.request.GET.get("q", "").strip())
        return super().get_context_data(accounts=accounts, **kwargs)


class StatementPage(PeriodPage):
    title = _("Statement")
    template_name = "invoicing/books/staff_statement.html"

    def statement(self, start: date, end: date) -> statements.Statement:
        return statements.statement_of(get_object_or_404(Agent, pk=self.kwargs["agent_id"]), start, end)

    def figures(self, start: date, end: date) -> dict[str, Any]:
        return {"statement": self.statement(start, end)}

    def download(self, start: date, end: date) -> HttpResponseBase | None:
        file_format = self.request.GET.get("format")
        return downloads.statement(self.user, self.statement(start, end), file_format) if file_format else None


class BooksPage(PeriodPage):
    title = _("Accounting exports")
    permission = "invoicing.export_books"
    template_name = "invoicing/books/books.html"

    def default_period(self, today: date) -> tuple[date, date]:
        end = today.replace(day=1) - timedelta(days=1)
        return end.replace(day=1), end

    def figures(self, start: date, end: date) -> dict[str, Any]:
        numbers = chart.account_numbers()
        return {"accounts": [(purpose.label, numbers[purpose]) for purpose in LedgerAccount.Purpose]}

    def download(self, start: date, end: date) -> HttpResponseBase | None:
        name, _dot, file_format = self.request.GET.get("file", "").partition(".")
        return downloads.book(self.user, name, start, end, file_format) if name else None


class AccountNumbersPage(ActionPage):
    title = _("Account numbers")
    permission = "invoicing.change_ledgeraccount"
    form_class = AccountNumbersForm
    submit_label = _("Save")
    effects = [_("Every journal that is exported from now on uses these numbers, also one of an earlier period.")]

    def get_return_url(self) -> str:
        return reverse("admin:invoicing_books")

    def perform(self, form: Any) -> StrOrPromise:
        chart.set_account_numbers(self.user, form.cleaned_data)
        return _("The account numbers are saved.")


@admin.register(LedgerAccount)
class BooksAdmin(ReadOnlyAdmin):
    """Only routes the pages."""

    custom_urls = [
        ("dashboard/", "invoicing_dashboard", DashboardPage.as_view()),
        ("statements/", "invoicing_statements", BalancesPage.as_view()),
        ("statements/<int:agent_id>/", "invoicing_statement", StatementPage.as_view()),
        ("exports/", "invoicing_books", BooksPage.as_view()),
        ("exports/accounts/", "invoicing_account_numbers", AccountNumbersPage.as_view()),
    ]

    def has_view_permission(self, request: HttpRequest, obj: LedgerAccount | None = None) -> bool:
        return False
