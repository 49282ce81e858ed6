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
from products.switching.running import running_venues
from trading.credit.segments import bilateral_trading_runs
from trading.models import Order, Trade
from trading.models.books import Phase
from trading.phase_labels import PHASE_TONES, STEP_LABELS

WORDS = {
    "accepted": _("Order accepted: {order}. Status: {status}."),
    "allOrNone": _("All or none"),
    "auctionWithOrders": _("Auction: orders have been entered. You see only your own (rule 4.4.1.3)."),
    "auctionWithoutOrders": _("Auction: no order has been entered yet. You will see only your own (rule 4.4.1.3)."),
    "bookFacts": _("Delivery {first} to {last} · {volume} MWh traded"),
    "buy": _("Buy {product}"),
    "buyAtMarket": _("Buy {product} at market"),
    "cancelled": _("Cancelled"),
    "cancelledAll": _("Orders cancelled: {count}."),
    "creditNote": _(
        "⊘ marks what credit instructions, yours or the other side's, keep you from trading. "
        "Your orders pass over it, so the book may stand crossed."
    ),
    "disconnected": _("Disconnected: what you see is out of date. Your orders stay in the market. Trying again…"),
    "earlierOrderArrived": _("Your earlier order did arrive, so this one was not entered. Check your orders first."),
    "goodTill": _("Until {validity}"),
    "iceberg": _("Iceberg, peak {peak}"),
    "killSwitchPulled": _("Your agent's kill switch is pulled. No order is accepted until it is released."),
    "killed": _("{order}: {filled} traded, and the rest was killed."),
    "marketOrder": _("{side} {quantity} of {product} at market"),
    "modified": _("Your order in {product} was modified."),
    "noAnswer": _("The market did not answer. Send the same order again: it cannot be entered twice."),
    "noAnswerToChange": _("The market did not answer. Check your open orders to see whether the change was made."),
    "noCredit": _("⊘ No credit"),
    "noOrdersInPhase": _("No orders are taken in this phase: {label}."),
    "notAllowedNow": _("This is not allowed now. Choose another."),
    "order": _("{side} {quantity} of {product} at {price}"),
    "ownOrdersOnly": _("Outside continuous trading you see only your own orders."),
    "partCredit": _("◐ You can take {tradable}"),
    "rateLimited": _("Your agent is over its limit of reads, so what you see is out of date. Trying again…"),
    "selected": _("Takes the all-or-none order that you chose in the book, or nothing."),
    "sell": _("Sell {product}"),
    "sellAtMarket": _("Sell {product} at market"),
    "signedOut": _("You are no longer signed in. Your orders stay in the market. Reload the page to sign in."),
    "stillOpen": _("Still open: {count}, in {products}."),
    "ticketVolume": _("{volume} MWh in all · tick {tick}"),
    "withdrawn": _("Your order in {product} was withdrawn. {filled} of it had traded."),
    "yours": _("Yours"),
}
TYPE_HELP = {
    "limit": _("What does not trade stays in the book."),
    "market": _("Trades now at any price. The rest is killed."),
    "fak": _("Trades what it can now. The rest is killed."),
    "fok": _("Trades in full now, or not at all."),
    "iceberg": _("Shows one peak at a time. Each new peak moves a step away from the market."),
    "minvol": _("Trades at least its minimum now and then stays in the book, or is killed."),
    "aon": _("Stays in the book until it can trade in full."),
}


@portal_view(Right.READ)
def trading_screen(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {
        "config": _script_config(request),
        "venues": running_venues(),
        "names_given": bilateral_trading_runs(),
        "may_trade": actor.may(Right.TRADE),
        "portfolios": owned_by(actor, Portfolio.objects.order_by("pk")).values_list("name", flat=True),
    }
    return render(request, "trading/screen.html", context)


def _script_config(request: HttpRequest) -> dict[str, Any]:
    return {
        "urls": {name: reverse(f"api:{name}") for name in ("books", "orders", "cancel_all", "kill_switch", "trades")},
        "csrfToken": get_token(request),
        "zone": MARKET_ZONE.key,
        "words": WORDS,
        "phases": {phase.value: {"label": phase.label, "tone": PHASE_TONES.get(phase, "")} for phase in Phase},
        "steps": STEP_LABELS,
        "sides": dict(Order.Side.choices),
        "statuses": dict(Order.Status.choices),
        "types": dict(Order.Type.choices),
        "typeHelp": TYPE_HELP,
        "validities": dict(Order.Validity.choices),
        "origins": dict(Trade.Origin.choices),
    }
