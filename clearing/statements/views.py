from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from agents.access import Actor, Right
from agents.models import Agent
from agents.portal_access import portal_view
from clearing.statements.pages import Page


@portal_view(Right.READ)
def own_page(request: HttpRequest, actor: Actor, page: Page, **arguments: int) -> HttpResponseBase:
    content = page.content(request, Agent.objects.get(pk=actor.agent_id), **arguments)
    if not isinstance(content, dict):
        return content
    return render(request, "clearing/statements/portal.html", content | {"page": page})
