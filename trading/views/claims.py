from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from common import clock
from common.errors import Refused
from trading.claims import filing
from trading.error_trades.scope import is_supervised
from trading.models import Claim, Order
from trading.own_trades import own_trades

PAGE_SIZE = 25


class ClaimForm(forms.Form):
    title = _("Send a consultation")
    text = forms.CharField(
        label=_("What is the matter?"), max_length=filing.MAX_TEXT, widget=forms.Textarea({"rows": 5})
    )

    def file(self, actor: Actor) -> Claim:
        return filing.consult(actor, **self.cleaned_data)


class TradeClaimForm(ClaimForm):
    title = _("Claim against a trade")
    reference = forms.CharField(widget=forms.HiddenInput)

    def file(self, actor: Actor) -> Claim:
        return filing.claim_trade(actor, **self.cleaned_data)


class AuctionClaimForm(ClaimForm):
    title = _("Claim against an auction")
    product = forms.CharField(label=_("Contract"), max_length=64, help_text=_("Its code, as on the trading screen."))
    field_order = ["product"]

    def file(self, actor: Actor) -> Claim:
        return filing.claim_auction(actor, **self.cleaned_data)


class OrderClaimForm(ClaimForm):
    title = _("Claim about an order")
    ref = forms.CharField(label=_("The order's reference"), max_length=64)
    field_order = ["ref"]

    def file(self, actor: Actor) -> Claim:
        order = owned_by(actor, Order.objects.filter(ref=self.cleaned_data["ref"])).first()
        if order is None:
            raise Refused("unknown_order", _("None of your orders has this reference."))
        return filing.claim_order(actor, order.pk, self.cleaned_data["text"])


@portal_view(Right.READ)
def claim_list(request: HttpRequest, actor: Actor) -> HttpResponse:
    claims = owned_by(actor, Claim.objects.select_related("contract", "trade", "order")).order_by("-id")
    page = Paginator(claims, PAGE_SIZE).get_page(request.GET.get("page"))
    return render(request, "trading/claims.html", {"page_obj": page, "may_claim": actor.may(Right.TRADE)})


@portal_view(Right.TRADE)
def new_claim(
    request: HttpRequest, actor: Actor, form_class: type[ClaimForm], reference: str | None = None
) -> HttpResponse:
    context: dict[str, Any] = {"timed": form_class is not ClaimForm}
    if reference is not None:
        trade = get_object_or_404(own_trades(actor), reference=reference)
        if is_supervised(trade.contract):
            return redirect("portal:report_error_trade", reference)
        context |= {"trade": trade, "seconds_left": filing.seconds_left(trade, clock.now())}
    form = form_class(request.POST if request.method == "POST" else None, initial={"reference": reference})
    if form.is_valid():
        try:
            claim = form.file(actor)
        except Refused as refusal:
            form.add_error(None, refusal.detail)
        else:
            messages.success(request, _("%s has reached the market's operators.") % claim)
            return redirect("portal:claims")
    return render(request, "trading/claim_form.html", context | {"form": form}, status=400 if form.errors else 200)
