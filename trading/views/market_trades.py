"""The market's trades of one day, without their parties (rule 7.2)."""

from django import forms
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from agents.access import Actor, Right
from agents.portal_access import portal_view
from common import clock
from trading.disclosure import rules
from trading.disclosure.schedule import stands_in_public
from trading.models import Trade

PAGE_SIZE = 100
SHOWN = ("time", "contract__code", "contract__tick", "price", "quantity", "volume_mwh", "origin")


class DayForm(forms.Form):
    product = forms.CharField(label=_("Contract"), required=False, widget=forms.TextInput({"size": 12}))
    day = forms.DateField(label=_("Trading day"), required=False, widget=forms.DateInput({"type": "date"}))


@portal_view(Right.READ)
def market_trades(request: HttpRequest, actor: Actor) -> HttpResponse:
    form, trades, day = DayForm(request.GET), _open_to_all(), None
    if form.is_valid():
        trades = trades.filter(contract__code__icontains=form.cleaned_data["product"])
        day = form.cleaned_data["day"] or trades.order_by("-day").values_list("day", flat=True).first()
    of_day = trades.filter(day=day) if day else trades.none()
    page = Paginator(of_day.order_by("-time", "-id").values(*SHOWN), PAGE_SIZE).get_page(request.GET.get("page"))
    rows = [row | {"origin": Trade.Origin(row["origin"]).label} for row in page]
    context = {"form": form, "day": day, "page_obj": page, "rows": rows}
    return render(request, "trading/market_trades.html", context, status=400 if form.errors else 200)


def _open_to_all() -> QuerySet[Trade]:
    """What the books matched. Where publication can be deferred, only what has been published in full."""
    deferrable = Q(contract__segment__in=rules.segments())
    matched = Q(buy_order__isnull=False, cancellation__isnull=True)
    return Trade.objects.filter(~deferrable & matched | deferrable & stands_in_public(clock.now()))
