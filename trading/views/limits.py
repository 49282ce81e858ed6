from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from agents.standing import standing_of
from common import clock
from common.errors import BadFields, Refused
from common.revision import current_revision
from products.switching.running import running_listings, running_segments
from trading import own_limits, widening
from trading.limit_forms import OwnLimitsForm, WideningRequestForm
from trading.limits_in_force import ContractLimits, limits_in_force
from trading.models import WideningRequest

REQUESTS_SHOWN = 10
PAGE_SIZE = 50


@portal_view(Right.READ)
def limits_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    contracts = limits_in_force(actor.agent_id)
    widenable = [limits.product for limits in contracts if limits.from_ccp]
    segment, search = _chosen_segment(request, actor), request.GET.get("q", "").strip()
    sent = request.POST.get("form")
    own_form = OwnLimitsForm(segment, request.POST if sent == "own" else None, prefix="own")
    widen_form = WideningRequestForm(widenable, request.POST if sent == "widen" else None, prefix="widen")
    if _performed(own_form, own_limits.set_own_limits, actor):
        messages.success(request, _("Your limits are saved, and take effect tomorrow."))
        return redirect("portal:limits")
    if _performed(widen_form, widening.ask_to_widen, actor):
        messages.success(request, _("Your request has gone to market operations."))
        return redirect("portal:limits")
    names = own_limits.product_types()
    requests = owned_by(actor, WideningRequest.objects.select_related("limit__contract").order_by("-pk"))
    context = {
        "segments": running_segments(),
        "segment": segment,
        "search": search,
        "page_obj": Paginator(_matching(contracts, segment, search), PAGE_SIZE).get_page(request.GET.get("page")),
        "own": [(names.get(row.product_type), row) for row in own_limits.current_and_coming(actor.agent_id)],
        "requests": requests[:REQUESTS_SHOWN],
        "may_change": actor.may(Right.TRADE),
        "may_widen": bool(widenable),
        "own_form": own_form,
        "widen_form": widen_form,
    }
    return render(request, "trading/limits.html", context, status=400 if sent else 200)


def _chosen_segment(request: HttpRequest, actor: Actor) -> str:
    """One at a time, since a segment can list hundreds of products. At first, one to which the agent is admitted."""
    running = list(running_segments())
    admitted = {period.segment for period in standing_of(current_revision(), actor.agent_id).admissions}
    if (asked := request.GET.get("segment", "")) in running:
        return asked
    return min(running, key=lambda segment: segment not in admitted, default="")


def _matching(contracts: list[ContractLimits], segment: str, search: str) -> list[ContractLimits]:
    codes = {listing.code for listing in running_listings(clock.today()) if listing.segment == segment}
    found = [each for each in contracts if each.product in codes and search.lower() in each.product.lower()]
    return sorted(found, key=lambda limits: not limits.order_book)


def _performed(form: forms.Form, operation: Callable[..., Any], actor: Actor) -> bool:
    if not form.is_valid():
        return False
    try:
        operation(actor, **form.cleaned_data)
    except BadFields as faults:
        for name, problem in faults.by_field.items():
            form.add_error(name, problem)
    except Refused as refusal:
        form.add_error(None, refusal.detail)
    return not form.errors
