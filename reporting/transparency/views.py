"""The public page and its files."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import chain, zip_longest
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Max, Q, QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, StreamingHttpResponse
from django.shortcuts import render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext
from django.views.decorators.http import require_safe

from common import clock
from common.files.writers import CSV_TYPE, csv_lines
from reporting.contract_file.views import DayForm
from reporting.transparency.models import QuotePublication, TradePublication

PAGE = 100
# Programs read these, so they are not translated.
TRADE_COLUMNS = [
    *("id", "code", "venue", "product", "traded_at"),
    *("price", "quantity", "volume_mwh", "notional", "flags", "published_at"),
]
QUOTE_COLUMNS = ["id", "venue", "product", "at", "bid_quantity", "bid", "ask", "ask_quantity", "published_at"]


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    form = DayForm(request.GET)
    day = form.chosen()
    latest = QuotePublication.objects.filter(day=day).values("contract").annotate(last=Max("pk")).values("last")
    books = QuotePublication.objects.filter(pk__in=latest).select_related("contract").order_by("contract__code")
    context = {
        "form": form,
        "day": day,
        "books": [(book, _levels(book)) for book in books if book.bids or book.asks],
        "page_obj": Paginator(_trades_of(day).order_by("-pk"), PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "reporting/transparency/page.html", context, status=400 if form.errors else 200)


@require_safe
def file(request: HttpRequest, content: str) -> HttpResponseBase:
    form = DayForm(request.GET)
    if not form.is_valid():
        detail = gettext("“day” must be a date from 2000 to 2090, such as 2026-11-03.")
        return HttpResponse(detail, "text/plain; charset=utf-8", status=400)
    day = form.chosen()
    columns, rows = (TRADE_COLUMNS, _trade_rows(day)) if content == "trades" else (QUOTE_COLUMNS, _quote_rows(day))
    headers = {"Content-Disposition": content_disposition_header(True, f"{content}-{day}.csv")}
    return StreamingHttpResponse(csv_lines(chain([columns], rows)), CSV_TYPE, headers=headers)


def _trades_of(day: date) -> QuerySet[TradePublication]:
    """Made that day, or published that day: a deferred trade is found under both."""
    published = Q(published_at__gte=clock.at(day), published_at__lt=clock.at(day + timedelta(days=1)))
    return TradePublication.objects.filter(Q(day=day) | published).select_related("contract")


def _levels(book: QuotePublication) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    return list(zip_longest(book.bids, book.asks, fillvalue={}))


def _trade_rows(day: date) -> Iterator[list[Any]]:
    for row in _trades_of(day).order_by("pk").iterator():
        figures = (row.shown_price, row.quantity, row.volume_mwh, row.notional)
        about = (row.pk, row.code, row.contract.venue, row.contract.code, _stamp(row.traded_at))
        yield [*about, *figures, row.flags, _stamp(row.published_at)]


def _quote_rows(day: date) -> Iterator[list[Any]]:
    for book in QuotePublication.objects.filter(day=day).select_related("contract").order_by("pk").iterator():
        about = (book.pk, book.contract.venue, book.contract.code, _stamp(book.at))
        for bid, ask in _levels(book) or [({}, {})]:
            bid_price, ask_price = (Decimal(line["price"]) if line else None for line in (bid, ask))
            yield [*about, bid.get("quantity"), bid_price, ask_price, ask.get("quantity"), _stamp(book.published_at)]


def _stamp(moment: datetime) -> str:
    return moment.astimezone(clock.MARKET_ZONE).isoformat()
