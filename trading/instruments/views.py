from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from agents.access import Actor, Right
from agents.portal_access import portal_view
from common import clock
from common.errors import Refused
from trading.instruments import register
from trading.instruments.interest import show_interest


@portal_view(Right.READ)
def instruments(request: HttpRequest, actor: Actor) -> HttpResponse:
    families, family, today = register.families(), request.GET.get("family", ""), clock.today()
    offered = []
    if products := families.get(family):
        day = today if products.calendar.is_open(today) else products.calendar.next_open(today)
        offered = [each for each in products.offered_in(family, day) if each.code not in products.instruments]
    context = {
        "entries": register.current_entries(),
        "families": families,
        "family": family,
        "offered": offered,
        "may_trade": actor.may(Right.TRADE),
    }
    return render(request, "trading/instruments/instruments.html", context)


@require_POST
@portal_view(Right.TRADE)
def request_instrument(request: HttpRequest, actor: Actor) -> HttpResponse:
    try:
        listing, _is_new = show_interest(actor, request.POST.get("product", "")[:60].replace("\0", ""))
    except Refused as refusal:
        messages.error(request, refusal.detail)
    else:
        messages.success(request, _("%s is included, and has an order book.") % listing.code)
    return redirect("portal:instruments")
