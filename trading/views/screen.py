"""The trading screen. Its script (static/js/trading) does all its work through the REST API."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from agents.access import Actor, Right, owned_by
from agents.models import Portfolio
from agents.portal_access import portal_view
from common.clock import MARKET_ZONE
from trading.models import Order, Trade
from trading.models.books import Phase
from trading.phase_labels import PHASE_TONES, STEP_LABELS

WORDS = {
    "accepted": _("Order accepted: {side} {quantity} of {product} at {price}. Status: {status}."),
    "allOrNone": _("All or none"),
    "auctionWithOrders": _("Auction: orders have been entered. You see only your own (rule 4.4.1.3)."),
    "auctionWithoutOrders": _("Auction: no order has been entered yet. You will see only your own (rule 4.4.1.3)."),
    "bookFacts": _("Delivery {first} to {last} · {volume} MWh traded"),
    "buy": _("Buy {product}"),
    "cancelled": _("Cancelled"),
    "disconnected": _("Disconnected: what you see is out of date. Your orders stay in the market. Trying again…"),
    "earlierOrderArrived": _("Your earlier order did arrive, so this one was not entered. Check your orders first."),
    "modified": _("Your order in {product} was modified."),
    "noAnswer": _("The market did not answer. Send the same order again: it cannot be entered twice."),
    "noAnswerToChange": _("The market did not answer. Check your open orders to see whether the change was made."),
    "ownOrdersOnly": _("Outside continuous trading you see only your own orders."),
    "sell": _("Sell {product}"),
    "signedOut": _("You are no longer signed in. Your orders stay in the market. Reload the page to sign in."),
    "ticketVolume": _("{volume} MWh in all · tick {tick}"),
    "withdrawn": _("Your order in {product} was withdrawn. {filled} MWh/d of it had traded."),
    "yours": _("Yours"),
}


@portal_view(Right.READ)
def trading_screen(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {
        "config": _script_config(request),
        "may_trade": actor.may(Right.TRADE),
        "portfolios": owned_by(actor, Portfolio.objects.order_by("pk")).values_list("name", flat=True),
    }
    return render(request, "trading/screen.html", context)


def _script_config(request: HttpRequest) -> dict[str, Any]:
    return {
        "urls": {name: reverse(f"api:{name}") for name in ("books", "orders", "trades")},
        "csrfToken": get_token(request),
        "zone": MARKET_ZONE.key,
        "words": WORDS,
        "phases": {phase.value: {"label": phase.label, "tone": PHASE_TONES.get(phase, "")} for phase in Phase},
        "steps": STEP_LABELS,
        "sides": dict(Order.Side.choices),
        "statuses": dict(Order.Status.choices),
        "validities": dict(Order.Validity.choices),
        "origins": dict(Trade.Origin.choices),
    }
