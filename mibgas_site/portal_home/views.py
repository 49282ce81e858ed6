from typing import cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from agents.access import Actor, Right
from agents.portal_access import menu_of, portal_view
from common.models import User
from common.one_reading import reads_state_once
from mibgas_site.portal_home.first_steps import first_steps
from mibgas_site.portal_home.glance import at_a_glance
from trading.otc.access import may_register


@portal_view(None)
@reads_state_once
def home(request: HttpRequest, actor: Actor) -> HttpResponse:
    steps = first_steps(cast(User, request.user), actor)
    context = {
        "steps": steps,
        "steps_done": sum(step.done for step in steps),
        "may_trade": actor.may(Right.TRADE),
        "may_register": may_register(actor),
        "company_pages": [entry for entry in menu_of(actor) if entry.section == "company"],
    }
    return render(request, "portal/home.html", context | at_a_glance(actor))
