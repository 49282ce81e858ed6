"""An agent's fees in the portal."""

from datetime import date
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from agents.withdrawal.entering import segments_held
from common import clock
from common.errors import Refused
from common.months import month_before
from invoicing.agreed.models import AgreedItem, Rebate
from invoicing.models import BankAccount, Fee
from invoicing.schedule import Schedule
from invoicing.schedules import rejecting
from invoicing.schedules.models import FeeRejection


class RejectionForm(forms.Form):
    valid_from = forms.DateField()
    understood = forms.BooleanField()


@portal_view(None)
def fees(request: HttpRequest, actor: Actor) -> HttpResponse:
    today = clock.today()
    schedule = Schedule(Fee.objects.filter(segment__in=segments_held(actor.agent_id)))
    page = {
        "in_force": schedule.in_force_on(today),
        "reviews": _reviews(actor),
        "account": BankAccount.objects.filter(valid_from__lte=today).order_by("-valid_from").first(),
        "may_reject": actor.may(Right.ADMINISTER) and not actor.intermediary_id,
    }
    if actor.may(Right.INVOICES) or actor.may(Right.ADMINISTER):
        recent = Q(last_month=None) | Q(last_month__gte=month_before(today))
        page["items"] = owned_by(actor, AgreedItem.objects.filter(recent).order_by("first_month", "pk"))
        page["rebates"] = owned_by(actor, Rebate.objects.filter(recent).order_by("first_month", "pk"))
    return render(request, "invoicing/schedules/fees.html", page)


@portal_view(Right.ADMINISTER)
@require_POST
def reject(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = RejectionForm(request.POST)
    if not form.is_valid():
        messages.error(request, _("Nothing was rejected. Tick the box to confirm."))
        return redirect("portal:fees")
    try:
        rejecting.reject(actor, form.cleaned_data["valid_from"])
        messages.success(request, _("Your rejection is sent to the operator."))
    except Refused as refusal:
        messages.error(request, refusal.detail)
    return redirect("portal:fees")


def _reviews(actor: Actor) -> list[dict[str, Any]]:
    """The coming fees by their first day, each beside the one that it replaces."""
    coming = list(rejecting.coming_fees(actor.agent_id))
    rejected: dict[date, Any] = dict(
        owned_by(actor, FeeRejection.objects.all()).values_list("valid_from", "rejected_at")
    )
    reviews = []
    for day in sorted({fee.valid_from for fee in coming}):
        earlier = Schedule(Fee.objects.filter(valid_from__lt=day))
        changes = [(fee, earlier.replaced_by(fee)) for fee in coming if fee.valid_from == day]
        reviews.append({"day": day, "changes": changes, "rejected_at": rejected.get(day)})
    return reviews
