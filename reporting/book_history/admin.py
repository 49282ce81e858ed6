from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from common import clock
from common.admin import ReadOnlyAdmin, StaffForm, StaffPage
from common.errors import Refused
from products.models import Contract
from reporting.book_history.links import book_on
from reporting.book_history.looking import Look, look
from reporting.book_history.models import BookHistory
from trading.models.books import NO_JOURNAL


class MomentForm(StaffForm):
    contract = forms.ModelChoiceField(Contract.objects.exclude(book=None).order_by("code"), label=_("Contract"))
    day = forms.DateField(label=_("Day"), initial=clock.today)
    time = forms.TimeField(
        label=_("Time"),
        required=False,
        input_formats=["%H:%M:%S.%f", "%H:%M:%S", "%H:%M"],
        widget=forms.TimeInput({"placeholder": "10:15:30"}),
    )
    event = forms.IntegerField(label=_("Event"), required=False, widget=forms.HiddenInput)
    whole = forms.BooleanField(label=_("Show every order"), required=False, widget=forms.HiddenInput)


class StepPage(StaffPage):
    title = _("Book history")
    permission = "reporting.view_bookhistory"
    template_name = "admin/reporting/book_history/page.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = MomentForm(self.request.GET or None)
        context = super().get_context_data(form=form, **kwargs)
        if not form.is_valid():
            return context
        asked = form.cleaned_data
        try:
            seen = look(self.user, asked["contract"].pk, asked["day"], asked["time"], asked["event"], asked["whole"])
        except Refused as refusal:
            form.add_error(None, refusal.detail)
            return context
        address = book_on(seen.session.contract_id, seen.session.day, **({"whole": 1} if asked["whole"] else {}))
        return context | {"look": seen, "address": address, "steps": _steps(seen), "asked_day": asked["day"]}


def _steps(seen: Look) -> list[tuple[object, str, int | None]]:
    """Each button's label, its access key, and the event that it leads to, if any."""
    event, last = seen.event, len(seen.timeline.times)
    return [
        (_("First"), "", 1 if event > 1 else None),
        (_("Previous trade"), "", seen.timeline.trade_before(event)),
        (_("Previous event"), "p", event - 1 or None),
        (_("Next event"), "n", event + 1 if event < last else None),
        (_("Next trade"), "", seen.timeline.trade_after(event)),
        (_("Latest"), "", last if event < last else None),
    ]


@admin.register(BookHistory)
class BookHistoryAdmin(ReadOnlyAdmin):
    list_display = fields = readonly_fields = ["day", "book", "closed_at"]
    list_display_links = None
    list_select_related = ["contract"]
    search_fields = ["contract__code"]
    date_hierarchy = "day"
    ordering = ["-day", "contract__code"]
    custom_urls = [("step/", "reporting_bookhistory_step", StepPage.as_view())]

    def get_queryset(self, request: HttpRequest) -> QuerySet[BookHistory]:
        return super().get_queryset(request).exclude(first_sequence=NO_JOURNAL)

    @admin.display(description=_("contract"), ordering="contract__code")
    def book(self, session: BookHistory) -> str:
        address = book_on(session.contract_id, session.day)
        return format_html('<a class="staff-link" href="{}">{}</a>', address, session.contract)
