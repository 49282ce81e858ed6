from typing import Any

import msgspec
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.urls import reverse

from agents.access import Actor, Right, owned_by
from agents.models import Portfolio
from agents.portal_access import portal_view
from common.clock import MARKET_ZONE
from trading.credit.segments import bilateral_trading_runs
from trading.models import Order, Trade
from trading.models.books import Phase
from trading.phase_labels import PHASE_TONES, STEP_LABELS
from trading.screen.advice import advice_by_code
from trading.screen.tick import tick
from trading.screen.words import TYPE_HELP, WORDS


@portal_view(Right.READ)
def trading_screen(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {
        "config": _script_config(request, actor),
        "names_given": bilateral_trading_runs(),
        "may_trade": actor.may(Right.TRADE),
        "portfolios": owned_by(actor, Portfolio.objects.order_by("pk")).values_list("name", flat=True),
    }
    return render(request, "trading/screen.html", context)


@portal_view(Right.READ)
def trading_tick(request: HttpRequest, actor: Actor) -> HttpResponse:
    asked = request.GET
    answer = tick(actor, asked.get("product", ""), whole="whole" in asked, seen=asked.get("seen", "").split("."))
    return HttpResponse(msgspec.json.encode(answer), content_type="application/json")


def _script_config(request: HttpRequest, actor: Actor) -> dict[str, Any]:
    return {
        "urls": {
            "tick": reverse("portal:trading_tick"),
            "orders": reverse("api:orders"),
            "cancel_all": reverse("api:cancel_all"),
        },
        "agent": actor.eic,
        "csrfToken": get_token(request),
        "zone": MARKET_ZONE.key,
        "words": WORDS,
        "advice": advice_by_code(),
        "phases": {phase.value: {"label": phase.label, "tone": PHASE_TONES.get(phase, "")} for phase in Phase},
        "steps": STEP_LABELS,
        "sides": dict(Order.Side.choices),
        "statuses": dict(Order.Status.choices),
        "types": dict(Order.Type.choices),
        "typeHelp": TYPE_HELP,
        "validities": dict(Order.Validity.choices),
        "origins": dict(Trade.Origin.choices),
    }
