from datetime import date
from typing import Any
from uuid import uuid4

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from agents.standing import standing_of
from common import typed_numbers
from common.errors import Refused
from common.revision import current_revision
from trading.future_orders import holding
from trading.future_orders.auctions import coming_auctions
from trading.future_orders.models import FutureOrder
from trading.models import Order
from trading.order_requests import OrderRequest

PAST_ORDERS_SHOWN = 50


class FutureOrderForm(forms.Form):
    # Made with the page, so that sending the form twice holds one order.
    ref = forms.CharField(max_length=64, widget=forms.HiddenInput, initial=lambda: uuid4().hex[:12])
    auction = forms.ChoiceField(label=_("Auction"))
    side = forms.ChoiceField(label=_("Side"), choices=Order.Side.choices)
    quantity = typed_numbers.IntegerField(label=_("Quantity"), min_value=1)
    price = typed_numbers.DecimalField(label=_("Price (€/MWh)"), max_digits=9, decimal_places=3)
    validity = forms.ChoiceField(label=_("Validity"), choices=Order.Validity.choices)
    portfolio = forms.ChoiceField(label=_("Portfolio"), required=False)
    confirm = forms.BooleanField(label=_("Enter it even if it is outside a notice limit"), required=False)

    def __init__(self, actor: Actor, data: Any) -> None:
        super().__init__(data)
        fields: dict[str, Any] = self.fields
        fields["auction"].choices = [
            (f"{day} {listing}", f"{date_format(day, 'D j M')} · {listing}")
            for day, listings in coming_auctions().items()
            for listing in listings
        ]
        names = standing_of(current_revision(), actor.agent_id).portfolios
        fields["portfolio"].choices = [("", _("The default one")), *((name, name) for name in names)]


@portal_view(Right.READ)
def future_orders(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = FutureOrderForm(actor, request.POST or None)
    if form.is_valid():
        day, product = form.cleaned_data.pop("auction").split(" ", 1)
        try:
            holding.hold(actor, OrderRequest(product=product, **form.cleaned_data), date.fromisoformat(day))
        except Refused as refusal:
            form.add_error(None, refusal.detail)
        else:
            messages.success(request, _("Your order is held until its auction opens."))
            return redirect("portal:future_orders")
    past = FutureOrder.objects.exclude(status=FutureOrder.Status.HELD).order_by("-pk")
    orders = [*owned_by(actor, holding.held().order_by("day", "pk")), *owned_by(actor, past)[:PAST_ORDERS_SHOWN]]
    context = {"form": form, "orders": orders, "may_trade": actor.may(Right.TRADE)}
    return render(request, "trading/future_orders/list.html", context, status=400 if form.is_bound else 200)


@portal_view(Right.TRADE)
@require_POST
def cancel_future_order(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    try:
        holding.cancel(actor, pk)
    except Refused as refusal:
        if refusal.status == 404:
            raise Http404 from None
        messages.error(request, refusal.detail)
    else:
        messages.success(request, _("The order is cancelled."))
    return redirect("portal:future_orders")
