"""A year of a calendar at a glance, from which staff open and close days."""

from calendar import Calendar as MonthGrid
from datetime import date
from typing import Any, NamedTuple

from django.contrib import admin
from django.urls import reverse
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock
from common.admin import ActionPage, StaffPage
from common.instance import is_test
from products import instructions
from products.admin import forms
from products.admin.instructions import InstructionAdmin, WithdrawPage
from products.calendars import named_calendar
from products.models import CalendarChange
from products.switching.running import running_venues


class Cell(NamedTuple):
    day: date
    is_open: bool
    is_holiday: bool
    is_changed: bool
    can_change: bool


class CalendarPage(StaffPage):
    title = _("Calendars")
    permission = "products.view_calendarchange"
    template_name = "products/calendar.html"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        form = forms.CalendarYearForm(
            {"calendar": running_venues()[0].code, "year": clock.today().year} | self.request.GET.dict()
        )
        year = self._year(form.cleaned_data["calendar"], form.cleaned_data["year"]) if form.is_valid() else {}
        return super().get_context_data(form=form, **year)

    def _year(self, name: str, year: int) -> dict[str, Any]:
        calendar, today, any_day = named_calendar(name), clock.today(), is_test()
        may_change = self.user.has_perm(SetDayPage.permission)

        def cell(day: date) -> Cell:
            can_change = may_change and (any_day or day > today)
            return Cell(day, calendar.is_open(day), calendar.is_holiday(day), day in calendar.changes, can_change)

        def weeks(month: int) -> list[list[Cell | None]]:
            grid = MonthGrid().monthdatescalendar(year, month)
            return [[cell(day) if day.month == month else None for day in week] for week in grid]

        return {
            "calendar": name,
            "months": [(date(year, month, 1), weeks(month)) for month in range(1, 13)],
            "weekdays": WEEKDAYS_ABBR.values(),
            "open_days": len(calendar.open_days(date(year, 1, 1), date(year, 12, 31))),
            "today": today,
            "may_change": may_change,
        }


class SetDayPage(ActionPage):
    title = _("Open or close a day")
    icon = "edit_calendar"
    permission = "products.add_calendarchange"
    form_class = forms.SetDayForm
    effects = [
        _("A closed trading day has no session. The first and last trading days of contracts move to fit."),
        _("Working days count towards deadlines, such as those of invoices. Issued invoices keep their dates."),
    ]

    def get_initial(self) -> dict[str, Any]:
        return self.request.GET.dict()

    def perform(self, form: forms.SetDayForm) -> StrOrPromise:
        calendar, day, is_open = form.cleaned_data["calendar"], form.cleaned_data["day"], form["state"].data == "open"
        instructions.set_day(self.user, calendar, day, is_open=is_open, reason=form.cleaned_data["reason"])
        self.year_changed = {"calendar": calendar, "year": day.year}
        return (_("%(day)s is now open.") if is_open else _("%(day)s is now closed.")) % {"day": day}

    def get_return_url(self) -> str:
        return reverse("admin:products_calendar")

    def get_success_url(self) -> str:
        return f"{self.get_return_url()}?{urlencode(self.year_changed)}"


@admin.register(CalendarChange)
class CalendarChangeAdmin(InstructionAdmin):
    list_display = ["effective_from", "calendar_name", "is_open", "reason"]
    custom_urls = [("year/", "products_calendar", CalendarPage.as_view())]
    issue = SetDayPage.as_action()
    withdraw = WithdrawPage.for_model("calendarchange")

    @admin.display(description=_("calendar"), ordering="calendar")
    def calendar_name(self, change: CalendarChange) -> str:
        return forms.calendar_names().get(change.calendar, change.calendar)
