"""An agent verifies an invoice in the portal."""

from typing import Any, cast

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from common.errors import Refused
from common.models import User
from invoicing.models import Invoice
from invoicing.verification.forms import VerifyForm
from invoicing.verification.verify import verify_stored

TEMPLATE = "invoicing/verification/portal.html"


@portal_view(Right.INVOICES)
def verify_file(request: HttpRequest, actor: Actor) -> HttpResponse:
    form = VerifyForm(request.POST, request.FILES) if request.method == "POST" else VerifyForm()
    verdict = form.verdict_for(cast(User, request.user))
    return render(request, TEMPLATE, {"form": form, "verdict": verdict, "checked": request.FILES.get("file")})


@portal_view(Right.INVOICES)
def verify_own(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    invoice = get_object_or_404(owned_by(actor, Invoice.objects.all()), pk=pk)
    page: dict[str, Any] = {"form": VerifyForm(), "checked": invoice.number}
    try:
        page["verdict"] = verify_stored(cast(User, request.user), invoice)
    except Refused as refusal:
        page["problem"] = refusal.detail
    return render(request, TEMPLATE, page)
