from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from agents.access import Actor, Right
from agents.portal_access import portal_view
from clearing.notifications.own_quantities import own_quantities


@portal_view(Right.READ)
def notifications(request: HttpRequest, actor: Actor) -> HttpResponse:
    quantities = own_quantities(actor).order_by("-notification__gas_day", "notification__place", "pk")
    page = Paginator(quantities, 50).get_page(request.GET.get("page"))
    return render(request, "clearing/notifications/own.html", {"page_obj": page})
