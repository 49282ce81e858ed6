from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from agents.access import Actor, Right
from agents.models import Agent
from agents.portal_access import portal_view
from agents.privacy import export
from common.models import Operator, User


@portal_view(None)
def personal_data(request: HttpRequest, actor: Actor) -> HttpResponse:
    if request.method == "POST":
        user = User.objects.get(pk=actor.user_id or 0)
        return export.download(export.export_person(user, user))
    context = {"administers": actor.may(Right.ADMINISTER), "operator": Operator.objects.first()}
    return render(request, "agents/privacy/personal_data.html", context)


@portal_view(Right.ADMINISTER)
@require_POST
def export_company(request: HttpRequest, actor: Actor) -> HttpResponse:
    user = User.objects.get(pk=actor.user_id or 0)
    return export.download(export.export_company(user, Agent.objects.get(pk=actor.agent_id)))
