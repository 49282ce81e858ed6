from datetime import date
from operator import attrgetter

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from common import clock
from common.files.writers import CSV_TYPE, csv_lines
from products.catalogue import catalogue
from products.instructions import YEARS
from products.listings import Listing
from products.switching.running import running_segments, running_venues
from products.venues import Venue, all_segments

# Programs read these, so they are not translated. Each is an attribute of a listing.
COLUMNS = [
    *("code", "segment", "family", "tenor", "place", "volume_mwh"),
    *("first_trading_day", "last_trading_day", "first_delivery", "last_delivery"),
    *("tick", "tick_value", "min_quantity", "quantity_step"),
    *("registration_tick", "registration_tick_value", "registration_min_quantity", "registration_quantity_step"),
]


class DayForm(forms.Form):
    day = forms.DateField(
        required=False,
        validators=[MinValueValidator(date(YEARS[0], 1, 1)), MaxValueValidator(date(YEARS[-1], 12, 31))],
    )

    def chosen(self) -> date:
        return (self.is_valid() and self.cleaned_data["day"]) or clock.today()


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    form, venues = DayForm(request.GET), running_venues()
    venue = _running(request.GET["venue"]) if request.GET.get("venue") else next(iter(venues), None)
    listings = _listings(venue, form.chosen()) if venue else []
    segments = [(name, [each for each in listings if each.segment == code]) for code, name in all_segments().items()]
    context = {
        "form": form,
        "day": form.chosen(),
        "venue": venue,
        "venues": venues,
        "segments": [(name, rows) for name, rows in segments if rows],
    }
    return render(request, "reporting/contract_file/page.html", context, status=400 if form.errors else 200)


@require_safe
def file(request: HttpRequest, venue: str) -> HttpResponse:
    form = DayForm(request.GET)
    if not form.is_valid():
        detail = gettext("“day” must be a date from 2000 to 2090, such as 2026-11-03.")
        return HttpResponse(detail, "text/plain; charset=utf-8", status=400)
    rows = [
        [*attrgetter(*COLUMNS)(listing), "yes" if listing.order_book else "no"]
        for listing in _listings(_running(venue), form.chosen())
    ]
    disposition = content_disposition_header(True, f"contracts-{venue}-{form.chosen()}.csv")
    content = "".join(csv_lines([[*COLUMNS, "order_book"], *rows]))
    return HttpResponse(content, CSV_TYPE, headers={"Content-Disposition": disposition})


def _running(code: str) -> Venue:
    for venue in running_venues():
        if venue.code == code:
            return venue
    raise Http404


def _listings(venue: Venue, day: date) -> list[Listing]:
    """Those within their trading period, so a day without a session still shows what stays open over it."""
    listings = catalogue(venue.code)
    sessions = [day, listings.calendar.previous_open(day)]
    candidates = dict.fromkeys(listing for session in sessions for listing in listings.listed_on(session))
    running = running_segments()
    return [each for each in candidates if each.segment in running and day <= each.last_trading_day]
