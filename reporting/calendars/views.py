from datetime import date

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from common import clock, typed_numbers
from common.mail import site_link
from common.revision import current_revision
from common.shared_cache import get_or_make
from products.calendars import named_calendar
from products.instructions import YEARS
from products.models import CalendarChange
from products.switching.running import running_venues
from products.venues import Venue
from reporting.calendars import days, ical

FILE_CACHE_SECONDS = 3600


class YearForm(forms.Form):
    year = typed_numbers.IntegerField(required=False, min_value=YEARS[0], max_value=YEARS[-1])


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    form, venues, today = YearForm(request.GET), running_venues(), clock.today()
    name = request.GET.get("calendar") or venues[0].code
    venue = _venue_of(name)
    year = (form.is_valid() and form.cleaned_data["year"]) or today.year
    calendar = named_calendar(name)
    context = {
        "form": form,
        "name": name,
        "venue": venue,
        "venues": venues,
        "today": today,
        "year": year,
        "other_years": [each for each in (year - 1, year + 1) if each in YEARS],
        "months": [(date(year, month, 1), days.month_grid(calendar, year, month)) for month in range(1, 13)],
        "address": site_link(reverse("public:calendar_file", args=[name])),
    }
    if venue:
        usual, coming = days.usual_hours(venue), days.sessions(venue, today, date(today.year + 1, 12, 31))
        moved = sorted(((day, hours) for day, hours in coming if hours not in usual), key=lambda each: each[0])
        context["timetable"] = [*((None, hours) for hours in usual), *moved]
    return render(request, "reporting/calendars/page.html", context, status=400 if form.errors else 200)


@require_safe
def file(request: HttpRequest, calendar: str) -> HttpResponse:
    venue = _venue_of(calendar)
    # Calendars and hours are reference data, so a change shows at once.
    key = f"ical:{calendar}:{current_revision()}:{clock.today().year}:{get_language()}"
    content = get_or_make(
        key, lambda: ical.sessions_file(venue) if venue else ical.working_days_file(), FILE_CACHE_SECONDS
    )
    disposition = content_disposition_header(True, f"{calendar}.ics")
    return HttpResponse(content, "text/calendar; charset=utf-8", headers={"Content-Disposition": disposition})


def _venue_of(calendar: str) -> Venue | None:
    """None for the working calendar."""
    venue = next((each for each in running_venues() if each.code == calendar), None)
    if venue is None and calendar != CalendarChange.WORKING:
        raise Http404
    return venue
