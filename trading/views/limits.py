from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from common.errors import BadFields, Refused
from trading import own_limits, widening
from trading.limit_forms import OwnLimitsForm, WideningRequestForm
from trading.limits_in_force import limits_in_force
from trading.models import WideningRequest

REQUESTS_SHOWN = 10


@portal_view(Right.READ)
def limits_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    contracts = limits_in_force(actor.agent_id)
    widenable = [limits.product for limits in contracts if limits.from_ccp]
    sent = request.POST.get("form")
    own_form = OwnLimitsForm(request.POST if sent == "own" else None, prefix="own")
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
        "contracts": sorted(contracts, key=lambda limits: not limits.order_book),
        "own": [(names.get(row.product_type), row) for row in own_limits.current_and_coming(actor.agent_id)],
        "requests": requests[:REQUESTS_SHOWN],
        "may_change": actor.may(Right.TRADE),
        "may_widen": bool(widenable),
        "own_form": own_form,
        "widen_form": widen_form,
    }
    return render(request, "trading/limits.html", context, status=400 if sent else 200)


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
