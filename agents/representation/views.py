"""The powers that an agent has given."""

from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from agents.access import Actor, Right, owned_by
from agents.intermediaries import revoke_own_power
from agents.models import Power
from agents.portal_access import portal_view
from common import audit, documents
from common.models import User


def _given_by(actor: Actor) -> QuerySet[Power]:
    return owned_by(actor, Power.objects.select_related("agent", "intermediary__agent", "document").order_by("-pk"))


@portal_view(Right.ADMINISTER)
def powers(request: HttpRequest, actor: Actor) -> HttpResponse:
    return render(request, "agents/representation/powers.html", {"powers": _given_by(actor)})


@portal_view(Right.ADMINISTER)
def revoke(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    power = get_object_or_404(_given_by(actor), pk=pk)
    if request.method != "POST":
        return render(request, "agents/representation/revoke.html", {"power": power})
    revoke_own_power(actor, pk)
    messages.success(request, _("The power that you gave %s is revoked.") % power.intermediary)
    return redirect("portal:powers")


@portal_view(Right.ADMINISTER)
def document(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    power = get_object_or_404(_given_by(actor), pk=pk)
    if power.document is None:
        raise Http404
    audit.record(User.objects.get(pk=actor.user_id or 0), "power.downloaded", power)
    return documents.download(power.document)
