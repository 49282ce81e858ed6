from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from clearing.position_reports import corrections, holders, limits, records, reductions
from clearing.position_reports.forms import AnswerForm, CategoryForm, PositionForm
from clearing.position_reports.models import OWN, Category, PositionReport, ReductionRequest
from clearing.position_reports.segments import may_report
from common import clock
from common.errors import BadFields, Refused
from common.files.downloads import table_download

TEMPLATES = "clearing/position_reports"


@portal_view(Right.READ)
def reports(request: HttpRequest, actor: Actor) -> HttpResponse:
    own = owned_by(actor, PositionReport.objects.with_state()).order_by("-day", "segment", "-version")
    context = {
        "page_obj": Paginator(own, 50).get_page(request.GET.get("page")),
        "undeclared": (actor.agent_id, OWN) not in holders.categories(actor.agent_id),
        "may_report": may_report(actor),
    }
    return render(request, f"{TEMPLATES}/reports.html", context)


@portal_view(Right.READ)
def report(request: HttpRequest, actor: Actor, pk: int) -> HttpResponseBase:
    own = owned_by(actor, PositionReport.objects.with_state())
    shown = get_object_or_404(own, pk=pk)
    if request.GET.get("format") == "csv":
        return table_download(f"positions-{shown.day}-v{shown.version}", "csv", records.report_table(own.filter(pk=pk)))
    context = {
        "report": shown,
        "positions": shown.positions.select_related("contract"),
        "versions": own.filter(segment=shown.segment, day=shown.day).order_by("-version"),
        "may_correct": may_report(actor) and shown.state == PositionReport.State.OPEN,
    }
    return render(request, f"{TEMPLATES}/report.html", context)


@portal_view(Right.READ)
def state_position(request: HttpRequest, actor: Actor) -> HttpResponse:
    if not may_report(actor):
        raise PermissionDenied(_("Your roles for this agent do not allow this."))
    clients = sorted(client for _agent, client in holders.categories(actor.agent_id) if client != OWN)
    still_open = owned_by(actor, PositionReport.objects.filter(open_until__gt=clock.now()))
    day = still_open.order_by("day").values_list("day", flat=True).last() or clock.today()
    form = PositionForm(_posted(request), clients=clients, initial={"day": day, **request.GET.dict()})
    if _performed(form, lambda given: corrections.state_position(actor, **given)):
        messages.success(request, _("The position is recorded."))
        return redirect("portal:position_reports")
    return render(request, f"{TEMPLATES}/state.html", {"form": form})


@portal_view(Right.READ)
def position_holders(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = CategoryForm(_posted(request))
    if _performed(form, lambda given: holders.declare_own(actor, **given)):
        messages.success(request, _("The category is recorded."))
        return redirect("portal:position_holders")
    declared = sorted(holders.categories(actor.agent_id).items())
    rows = [(client, Category(category).label) for (_agent, client), category in declared]
    return render(request, f"{TEMPLATES}/holders.html", {"form": form, "rows": rows, "may_report": may_report(actor)})


@portal_view(Right.READ)
def position_limits(request: HttpRequest, actor: Actor) -> HttpResponse:
    requests = owned_by(actor, ReductionRequest.objects.select_related("contract")).order_by("-pk")
    return render(request, f"{TEMPLATES}/limits.html", {"usages": limits.usages(actor.agent_id), "requests": requests})


@portal_view(Right.READ)
def reduction_request(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    asked = get_object_or_404(owned_by(actor, ReductionRequest.objects.all()), pk=pk)
    form = AnswerForm(_posted(request))
    if _performed(form, lambda given: reductions.answer(actor, asked, given["text"])):
        messages.success(request, _("Your answer has been sent."))
        return redirect("portal:reduction_request", pk)
    context = {
        "asked": asked,
        "form": form,
        "net": reductions.net_position(actor.agent_id, asked.contract),
        "may_answer": may_report(actor) and asked.status == ReductionRequest.Status.OPEN,
    }
    return render(request, f"{TEMPLATES}/request.html", context)


def _posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


def _performed(form: forms.Form, operation: Callable[[dict[str, Any]], object]) -> bool:
    """A refusal goes on the form."""
    if not form.is_valid():
        return False
    try:
        operation(form.cleaned_data)
    except BadFields as refusal:
        for name, problem in refusal.by_field.items():
            form.add_error(name, problem)
    except Refused as refusal:
        if refusal.code == "permission_denied":
            raise PermissionDenied(refusal.detail) from None
        form.add_error(None, refusal.detail)
    return not form.errors
