"""Tells visitors how a program reads the public data, with an example of each route that they can open."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from common import clock
from products.switching.running import latest_listings

ROUTES = {
    "public_prices": (_("A day’s prices and volumes"), "venue, day, version"),
    "public_curve": (_("The forward curve"), "venue, day"),
    "public_contracts": (_("The contracts listed on a day"), "venue, day"),
    "public_agents": (_("Agents and market makers"), ""),
    "public_calendar": (_("Trading days and working days"), "venue, year"),
}


@require_safe
def page(request: HttpRequest) -> HttpResponse:
    routes = [(reverse(f"api:{name}"), *described) for name, described in ROUTES.items()]
    if example := next((each for each in latest_listings(clock.today()) if each.order_book), None):
        address = reverse("api:public_history", args=[example.venue, example.code])
        routes.append((address, _("A contract’s history"), "since, until"))
    return render(request, "reporting/api_guide.html", {"routes": routes, "rate": settings.PUBLIC_READS_PER_SECOND})
