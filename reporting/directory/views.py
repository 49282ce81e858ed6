from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from reporting.directory.listed import listed_agents
from reporting.directory.models import AssistanceNumber


@require_safe
def agents(request: HttpRequest) -> HttpResponse:
    listed = listed_agents()
    context = {"agents": listed, "makers": [agent for agent in listed if agent.is_market_maker]}
    return render(request, "reporting/directory/agents.html", context)


@require_safe
def assistance(request: HttpRequest) -> HttpResponse:
    return render(request, "reporting/directory/assistance.html", {"numbers": AssistanceNumber.objects.all()})
