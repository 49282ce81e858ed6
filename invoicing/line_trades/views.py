from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from invoicing.line_trades import listing
from invoicing.models import Invoice


@portal_view(Right.INVOICES)
def line_trades(request: HttpRequest, actor: Actor, pk: int, position: int) -> HttpResponseBase:
    line = listing.find_line(owned_by(actor, Invoice.objects.all()), pk, position)
    if request.GET.get("format") == "csv":
        return listing.download(line)
    return render(request, "invoicing/line_trades/portal.html", listing.page_context(request, line))
