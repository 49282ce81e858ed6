from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from trading import kill_switch
from trading.models import KillSwitchPull, Order

PULLS_SHOWN = 20


class PullForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"), max_length=200, required=False, help_text=_("Optional. Your users and the operator see it.")
    )


@portal_view(Right.RISK)
def kill_switch_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    if "release" in request.POST:
        kill_switch.release(actor)
        messages.success(request, _("The kill switch is released."))
        return redirect("portal:kill_switch")
    form = PullForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        kill_switch.pull(actor, form.cleaned_data["reason"])
        return redirect("portal:kill_switch")
    pulls = owned_by(actor, KillSwitchPull.objects.select_related("pulled_by", "released_by").order_by("-pk"))
    context = {
        "form": form,
        "pull": kill_switch.current_pull(actor.agent_id),
        "pulls": pulls[:PULLS_SHOWN],
        "open_orders": owned_by(actor, Order.objects.filter(status=Order.Status.OPEN)).count(),
    }
    return render(request, "trading/kill_switch.html", context)
