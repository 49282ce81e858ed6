from decimal import Decimal
from typing import Any

from django import forms
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from agents.access import Actor, Right
from agents.portal_access import portal_view
from common import clock
from trading import activity
from trading.models import FeedEvent, Order, Trade

PAGE_SIZE = 50
LOOKUPS = {"product": "contract__code__icontains", "type": "type", "ref": "data__ref"}
CHANGES = {
    "accepted": _("Order accepted"),
    "modified": _("Order modified"),
    "traded": _("Order matched"),
    "cancelled": _("Order cancelled"),
    "expired": _("Order expired"),
    "withdrawn": _("Order withdrawn by the market"),
    "restored": _("Order restored"),
}


class ActivityFilterForm(forms.Form):
    day = forms.DateField(label=_("Day"), required=False, widget=forms.DateInput({"type": "date"}))
    product = forms.CharField(label=_("Contract"), required=False, widget=forms.TextInput({"size": 10}))
    ref = forms.CharField(label=_("Your reference"), required=False, widget=forms.TextInput({"size": 10}))
    type = forms.ChoiceField(label=_("Event"), required=False, choices=[("", _("All")), *activity.LOGGED_CHOICES])


@portal_view(Right.READ)
def activity_page(request: HttpRequest, actor: Actor) -> HttpResponse:
    today = clock.today()
    form = ActivityFilterForm({"day": today.isoformat()} | request.GET.dict())
    events, day = FeedEvent.objects.none(), today
    if form.is_valid():
        asked = form.cleaned_data
        events = activity.activity_log(actor).filter(**{LOOKUPS[name]: asked[name] for name in LOOKUPS if asked[name]})
        if asked["day"]:
            day = asked["day"]
            events = activity.on_day(events, day)
    page = Paginator(events.order_by("-time", "-number"), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "form": form,
        "day": day,
        "page_obj": page,
        "rows": [_row(event) for event in page],
        "positions": activity.net_positions(actor, day),
    }
    return render(request, "trading/activity.html", context, status=400 if form.errors else 200)


def _row(event: FeedEvent) -> dict[str, Any]:
    data = event.data
    row = data | {"event": event, "price": data["price"] and Decimal(data["price"])}
    if event.type != FeedEvent.Type.ORDER:
        return row | {
            "what": event.get_type_display(),
            "detail": f"{data['id']} · {Trade.Origin(data['origin']).label}",
        }
    detail = f"{Order.Type(data['type']).label} · {Order.Status(data['status']).label}"
    return row | {"what": CHANGES[data["change"]], "detail": detail}
