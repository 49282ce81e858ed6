from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from clearing.guarantees.models import Guarantee, GuaranteeMovement
from clearing.guarantees.usage import usage_of
from common import clock

MOVEMENTS_SHOWN = 50


@portal_view(Right.READ)
def guarantees(request: HttpRequest, actor: Actor) -> HttpResponse:
    own = owned_by(actor, Guarantee.objects.order_by("pk"))
    context = {
        "usage": usage_of(actor.agent_id),
        "guarantees": own.in_force(clock.today()),
        "movements": GuaranteeMovement.objects.filter(guarantee__in=own).select_related("guarantee")[:MOVEMENTS_SHOWN],
    }
    return render(request, "clearing/guarantees/guarantees.html", context)
