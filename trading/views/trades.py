from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from agents.access import Actor, Right
from agents.portal_access import portal_view
from common import clock
from trading.claims.filing import seconds_left
from trading.own_trades import own_trades, with_counterparties

PAGE_SIZE = 50
LOOKUPS = {"product": "contract__code__icontains", "since": "day__gte", "until": "day__lte"}


class TradeFilterForm(forms.Form):
    product = forms.CharField(label=_("Contract"), required=False, widget=forms.TextInput({"size": 12}))
    since = forms.DateField(label=_("From"), required=False, widget=forms.DateInput({"type": "date"}))
    until = forms.DateField(label=_("To"), required=False, widget=forms.DateInput({"type": "date"}))


@portal_view(Right.READ)
def trade_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = TradeFilterForm(request.GET)
    trades = own_trades(actor).order_by("-time", "-id")
    if form.is_valid():
        trades = trades.filter(**{LOOKUPS[name]: value for name, value in form.cleaned_data.items() if value})
    else:
        trades = trades.none()
    page = Paginator(trades, PAGE_SIZE).get_page(request.GET.get("page"))
    now = clock.now()
    rows = [(trade, seconds_left(trade, now) if actor.may(Right.TRADE) else 0) for trade in with_counterparties(page)]
    context: dict[str, Any] = {"form": form, "page_obj": page, "rows": rows}
    context["names_given"] = any(trade.counterparty for trade, _seconds in rows)
    return render(request, "trading/trades.html", context, status=400 if form.errors else 200)
