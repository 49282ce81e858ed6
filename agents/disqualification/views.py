from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from agents.access import Actor, Right, owned_by
from agents.disqualification.models import Disqualification
from agents.portal_access import portal_view
from agents.standing import obstacles_of
from common import clock


@portal_view(Right.READ)
def standing(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {
        "obstacles": obstacles_of(actor.agent_id, clock.today()),
        "lifted": owned_by(actor, Disqualification.objects.exclude(lifted_at=None).order_by("-lifted_at", "-pk")),
    }
    return render(request, "agents/disqualification/standing.html", context)
