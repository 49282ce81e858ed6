from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from agents.access import Actor, Right
from agents.portal_access import portal_view
from common import clock
from common.errors import Refused
from common.money import shown_price
from trading.voice import client_orders, indications
from trading.voice.forms import AnswerForm

ORDERS_PER_PAGE = 25


@portal_view(Right.READ)
def voice(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {
        "indications": indications.sent_to(actor).filter(ends_at__gt=clock.now()).order_by("-pk"),
        "page_obj": Paginator(client_orders.orders_of(actor), ORDERS_PER_PAGE).get_page(request.GET.get("page")),
        "may_trade": actor.may(Right.TRADE),
    }
    return render(request, "trading/voice/overview.html", context)


@portal_view(Right.TRADE)
def answer_indication(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    indication = get_object_or_404(indications.sent_to(actor), pk=pk)
    price = None if indication.price is None else shown_price(indication.price, indication.contract.tick)
    form = AnswerForm(request.POST or None, initial={"quantity": indication.quantity, "price": price})
    if form.is_valid():
        try:
            indications.answer(actor, pk, **form.cleaned_data)
        except Refused as refusal:
            form.add_error(None, refusal.detail)
        else:
            messages.success(request, _("The desk has your answer. Nothing is traded until you give it an order."))
            return redirect("portal:voice")
    context = {"form": form, "indication": indication}
    return render(request, "trading/voice/answer.html", context, status=400 if form.is_bound else 200)
