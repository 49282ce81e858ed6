from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from common import clock
from common.errors import BadFields, Refused
from common.models import User
from trading.claims.filing import seconds_left
from trading.error_trades import quotes, reviews, scope
from trading.error_trades.forms import AnswerForm, QuoteForm, ReportForm
from trading.error_trades.models import OutsideQuote, PriceReview
from trading.own_trades import own_trades

PAGE_SIZE = 25


@portal_view(Right.READ)
def overview(request: HttpRequest, actor: Actor) -> HttpResponse:
    now = clock.now()
    recent = own_trades(actor).filter(
        contract__segment__in=scope.supervised_segments(),
        day__gte=clock.day_of(now - scope.NOTICE_PERIOD),
        time__gte=now - scope.NOTICE_PERIOD,
        imported=False,
        cancellation=None,
        price_review=None,
    )
    asked = owned_by(actor, OutsideQuote.objects.filter(review__status=PriceReview.Status.OPEN, answered_at=None))
    asked = asked.select_related("review__trade__contract").prefetch_related("review__quotes")
    own = owned_by(actor, PriceReview.objects.select_related("trade__contract")).order_by("-id")
    context = {
        "recent": [(trade, seconds_left(trade, now)) for trade in recent.order_by("-time")],
        "asked": list(filter(quotes.is_wanted, asked)),
        "page_obj": Paginator(own, PAGE_SIZE).get_page(request.GET.get("page")),
        "agent_id": actor.agent_id,
        "may_act": actor.may(Right.TRADE),
    }
    return render(request, "trading/error_trades/overview.html", context)


@portal_view(Right.TRADE)
def report(request: HttpRequest, actor: Actor, reference: str) -> HttpResponse:
    trade = get_object_or_404(own_trades(actor), reference=reference)

    def send(user: User, text: str) -> str:
        reviews.report_error(user, actor.agent_id, reference, text)
        return _("The supervision and your counterparty have been told.")

    context = {
        "title": _("Report an error in the price"),
        "help": _("The counterparty is asked to agree. The trade stands until it does, or the supervision cancels it."),
        "trade": trade,
        "seconds_left": seconds_left(trade, clock.now()),
    }
    return _form_page(request, ReportForm, send, context)


@portal_view(Right.TRADE)
def answer(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    review = get_object_or_404(owned_by(actor, PriceReview.objects.all()), pk=pk)

    def send(user: User, consents: bool) -> str:
        reviews.answer(user, actor.agent_id, review, consents)
        return _("The trade is cancelled.") if consents else _("The supervision will decide.")

    context = {
        "title": _("Do you agree to cancel this trade?"),
        "help": _("Your counterparty says that the price is an evident error (section 9.1)."),
        "trade": own_trades(actor).get(pk=review.trade_id),
        "seconds_left": review.seconds_left,
    }
    return _form_page(request, AnswerForm, send, context)


@portal_view(Right.TRADE)
def quote(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    asked = get_object_or_404(owned_by(actor, OutsideQuote.objects.all()), pk=pk)

    def send(user: User, **prices: Any) -> str:
        quotes.give_quote(user, asked, **prices)
        return _("Thank you: the supervision has your quote.")

    facts = {"product": asked.review.trade.contract, "time": scope.shown_time(asked.review.trade.time)}
    context = {
        "title": _("Give a quote"),
        "help": _("Where was the market in %(product)s at %(time)s? The prices bind you to no trade.") % facts,
    }
    return _form_page(request, QuoteForm, send, context)


def _form_page(
    request: HttpRequest, form_class: type[forms.Form], send: Callable[..., str], context: dict[str, Any]
) -> HttpResponse:
    form = form_class(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            messages.success(request, send(request.user, **form.cleaned_data))
            return redirect("portal:error_trades")
        except BadFields as bad:
            for name, problem in bad.by_field.items():
                form.add_error(name, problem)
        except Refused as refusal:
            form.add_error(None, refusal.detail)
    status = 400 if form.errors else 200
    return render(request, "trading/error_trades/form.html", context | {"form": form}, status=status)
