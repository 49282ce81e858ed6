from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext_lazy as _

from agents.access import Actor, Right, owned_by
from agents.portal_access import portal_view
from common import clock
from common.errors import Refused
from invoicing.models import Invoice
from invoicing.queries import claims
from invoicing.queries.models import MAX_TEXT, InvoiceClaim


class ClaimForm(forms.Form):
    text = forms.CharField(
        label=_("What is wrong?"),
        max_length=MAX_TEXT,
        widget=forms.Textarea({"rows": 5}),
        help_text=_("Name the lines or trades, and the amount that you expected."),
    )


@portal_view(Right.INVOICES)
def invoice_claims(request: HttpRequest, actor: Actor, pk: int) -> HttpResponse:
    invoice = get_object_or_404(owned_by(actor, Invoice.objects.all()), pk=pk)
    form = ClaimForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            claims.make(actor, invoice, form.cleaned_data["text"])
        except Refused as refusal:
            form.add_error(None, refusal.detail)
        else:
            messages.success(request, _("Your claim is sent. You will get a message with the answer."))
            return redirect("portal:invoice_claims", pk)
    last_day = claims.last_day_to_claim(invoice)
    page = {"invoice": invoice, "form": form, "last_day": last_day, "is_open": clock.today() <= last_day}
    made = InvoiceClaim.objects.filter(invoice=invoice).select_related("rectification")
    return render(request, "invoicing/queries/claims.html", page | {"claims": made})
