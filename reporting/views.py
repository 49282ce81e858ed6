"""The public site."""

import hashlib
from datetime import date
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.translation import get_language
from django.views.decorators.http import require_safe

from common import clock
from common.errors import BadInput, Refused
from common.instance import read_state
from common.shared_cache import get_or_make
from products.catalogue import catalogue
from products.switching.running import is_running, latest_listings, running_venue, running_venues
from reporting import published
from reporting.chart import chart_of
from reporting.daily_report import FORMATS
from reporting.page_cache import cached_page
from trading.disclosure import rules as disclosure

FEATURED_CANDIDATES = 3
HISTORY_PAGE = 60
REPORT_CACHE_SECONDS = 3600


class DayForm(forms.Form):
    day = forms.DateField(required=False)


@require_safe
@cached_page
def prices(request: HttpRequest) -> HttpResponse:
    form, venues = DayForm(request.GET), running_venues()
    venue = _venue_asked(request) or venues[0].code
    asked = form.cleaned_data["day"] if form.is_valid() else None
    day = asked or published.day_before(date.max, venue) or clock.today()
    sheet, earlier = _sheet_asked(request, day, venue), published.day_before(day, venue)
    sheets = [sheet]
    if not asked and sheet.is_open and earlier:
        sheets.append(published.sheet_of(earlier, venue))
    context = {
        "form": form,
        "venues": venues if len(venues) > 1 else [],
        "venue": venue if len(venues) > 1 else "",
        "day": day,
        "earlier": earlier,
        "later": published.day_after(day, venue),
        "sheets": sheets,
        "formats": list(FORMATS),
        "listed": []
        if asked or sheet.rows
        else [each for each in latest_listings(clock.today()) if each.venue == venue],
        # The chart draws the figures that stand, which would contradict a replaced report.
        **({} if sheet.is_superseded else _featured(sheets)),
    }
    return render(request, "reporting/prices.html", context, status=400 if form.errors else 200)


@require_safe
@cached_page
def contract(request: HttpRequest, venue: str, code: str) -> HttpResponse:
    try:
        listing = catalogue(venue).resolve(code)
    except BadInput:
        raise Http404 from None
    if not is_running(listing.segment):
        raise Http404
    history = published.history_of(listing)
    context = {
        "listing": listing,
        "codes": list(dict.fromkeys(row.contract.code for row in history)),
        "chart": chart_of(history),
        "may_lack_deferred": disclosure.applies(listing),
        "page_obj": Paginator(history[::-1], HISTORY_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "reporting/contract.html", context)


@require_safe
def daily_report(request: HttpRequest, day: str, extension: str) -> HttpResponse:
    form = DayForm({"day": day})
    if extension not in FORMATS or not form.is_valid():
        raise Http404
    venue = _venue_asked(request)
    sheet = _sheet_asked(request, form.cleaned_data["day"], venue)
    if not sheet.rows:
        raise Http404
    # Anyone may ask for a PDF, which is slow to make. The key is the content, so a correction shows at once.
    digest = hashlib.sha256(repr((sheet, extension, get_language(), read_state().revision)).encode()).hexdigest()
    try:
        content = get_or_make(f"report:{digest}", lambda: FORMATS[extension].write(sheet), REPORT_CACHE_SECONDS)
    except Refused as refusal:
        return HttpResponse(refusal.detail, "text/plain; charset=utf-8", status=refusal.status)
    name = "-".join(filter(None, ["prices", venue, str(sheet.day), f"v{sheet.version}" if sheet.is_corrected else ""]))
    disposition = content_disposition_header(True, f"{name}.{extension}")
    return HttpResponse(content, FORMATS[extension].content_type, headers={"Content-Disposition": disposition})


def _sheet_asked(request: HttpRequest, day: date, venue: str) -> published.DaySheet:
    try:
        return published.sheet_of(day, venue, forms.IntegerField(required=False).clean(request.GET.get("version")))
    except (forms.ValidationError, Refused):
        raise Http404 from None


def _venue_asked(request: HttpRequest) -> str:
    code = request.GET.get("venue", "")
    try:
        return code and running_venue(code).code
    except BadInput:
        raise Http404 from None


def _featured(sheets: list[published.DaySheet]) -> dict[str, Any]:
    """Of the day's most traded contracts, months first, the one with the longest history to chart."""
    rows = [row for sheet in sheets for row in sheet.rows if row.charted_price is not None]
    rows.sort(key=lambda row: (row.contract.tenor == "month", row.volume_mwh or 0), reverse=True)
    histories = {row.contract: published.history_of(row.contract, sheets[0].day) for row in rows[:FEATURED_CANDIDATES]}
    if not histories:
        return {}
    featured = max(histories, key=lambda contract: len(histories[contract]))
    return {"featured": featured, "chart": chart_of(histories[featured])}
