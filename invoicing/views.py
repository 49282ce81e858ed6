"""An agent's invoices in the portal."""

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from invoicing import exports
from invoicing.models import Invoice

INVOICES_PER_PAGE = 50


@portal_view(Right.INVOICES)
def invoices(request: HttpRequest, actor: Actor) -> HttpResponse:
    pages = Paginator(owned_by(actor, Invoice.objects.all()), INVOICES_PER_PAGE)
    return render(request, "invoicing/invoices.html", {"page_obj": pages.get_page(request.GET.get("page"))})


@portal_view(Right.INVOICES)
def download(request: HttpRequest, actor: Actor, pk: int, extension: str) -> HttpResponse:
    return exports.download(get_object_or_404(owned_by(actor, Invoice.objects.all()), pk=pk), extension)
