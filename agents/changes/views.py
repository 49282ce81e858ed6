from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from agents.access import Actor, Right, owned_by
from agents.changes import operations
from agents.changes.forms import RequestForm
from agents.changes.models import DataChange
from agents.changes.record import SECTIONS, differences, model_field, shown, values_of
from agents.models import Agent
from agents.portal_access import portal_view
from common.errors import BadFields, Refused


@portal_view(Right.ADMINISTER)
def company(request: HttpRequest, actor: Actor) -> HttpResponse:
    agent = Agent.objects.get(pk=actor.agent_id)
    values = values_of(agent)
    history = owned_by(actor, DataChange.objects.select_related("asked_by").order_by("-pk"))
    page = Paginator(history, 20).get_page(request.GET.get("page"))
    context = {
        "agent": agent,
        "sections": [(title, _facts(names, values)) for title, names in SECTIONS],
        "waiting": owned_by(actor, operations.waiting()).exists(),
        "page_obj": page,
        "history": [(change, differences(change)) for change in page],
    }
    return render(request, "agents/changes/company.html", context)


@portal_view(Right.ADMINISTER)
def ask(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = RequestForm(Agent.objects.get(pk=actor.agent_id), request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            operations.ask(actor, form.wanted(), form.cleaned_data["note"])
        except BadFields as refusal:
            for name, problem in refusal.by_field.items():
                form.add_error(name if name in form.fields else None, problem)
        except Refused as refusal:
            form.add_error(None, refusal.detail)
        else:
            messages.success(request, _("Your request is sent. Nothing changes until the operator accepts it."))
            return redirect("portal:company")
    return render(request, "agents/changes/ask.html", {"form": form})


@portal_view(Right.ADMINISTER)
@require_POST
def take_back(request: HttpRequest, actor: Actor) -> HttpResponse:
    try:
        operations.take_back(actor)
        messages.success(request, _("Your request is taken back."))
    except Refused as refusal:
        messages.error(request, refusal.detail)
    return redirect("portal:company")


def _facts(names: list[str], values: dict[str, str]) -> list[tuple[object, str]]:
    return [(capfirst(model_field(name).verbose_name), shown(name, values[name])) for name in names if values[name]]
