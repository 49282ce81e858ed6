from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from agents.withdrawal import entering, process
from agents.withdrawal.forms import RequestForm
from agents.withdrawal.models import Withdrawal
from agents.withdrawal.obstacles import obstacles_to
from common.errors import BadFields, Refused


@portal_view(Right.ADMINISTER)
def withdrawals(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = RequestForm(actor.agent_id, request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            entering.ask(actor, **form.cleaned_data)
        except BadFields as refusal:
            for name, problem in refusal.by_field.items():
                form.add_error(name, problem)
        except Refused as refusal:
            form.add_error(None, refusal.detail)
        else:
            messages.success(request, _("Your request is sent. You can trade until the operator accepts it."))
            return redirect("portal:withdrawals")
    known = _known_to(actor).select_related("agent").order_by("-pk")
    shown = [(withdrawal, obstacles_to(withdrawal)) for withdrawal in known]
    return render(request, "agents/withdrawal/withdrawals.html", {"form": form, "withdrawals": shown})


@portal_view(Right.ADMINISTER)
@require_POST
def take_back(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    try:
        process.take_back(actor, get_object_or_404(_known_to(actor), pk=pk))
        messages.success(request, _("Your request is taken back."))
    except Refused as refusal:
        messages.error(request, refusal.detail)
    return redirect("portal:withdrawals")


def _known_to(actor: Actor) -> QuerySet[Withdrawal]:
    """Not one that the operator is only considering."""
    return owned_by(actor, Withdrawal.objects.filter(Q(from_portal=True) | Q(began_at__isnull=False)))
