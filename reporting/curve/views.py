from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from common import clock
from products.catalogue import catalogue
from products.switching.running import running_venues
from reporting.curve.chart import chart_of
from reporting.curve.curves import curves_of, latest_day
from trading.disclosure import rules as disclosure


class DayForm(forms.Form):
    day = forms.DateField(required=False)


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    form, venues = DayForm(request.GET), running_venues()
    venue = next((each for each in venues if request.GET.get("venue", "") in ("", each.code)), None)
    if venue is None:
        raise Http404
    day = (form.is_valid() and form.cleaned_data["day"]) or latest_day(venue.code) or clock.today()
    families = catalogue(venue.code).venue.families
    context = {
        "form": form,
        "day": day,
        "venue": venue,
        "venues": venues,
        "may_lack_deferred": any(segment in disclosure.segments() for segment in venue.segments),
        "curves": [
            (curve, chart_of(curve), families[curve.family].index if curve.family in families else None)
            for curve in curves_of(day, venue.code)
        ],
    }
    return render(request, "reporting/curve/page.html", context, status=400 if form.errors else 200)
