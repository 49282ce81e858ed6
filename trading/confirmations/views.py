from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from agents.access import Actor, Right
from agents.portal_access import portal_view
from common.errors import BadFields, Refused
from trading.confirmations import document
from trading.confirmations.instructions import FIELDS, current_instructions, set_instructions


class InstructionsForm(forms.Form):
    iban = forms.CharField(label=_("IBAN"), max_length=42)
    bic = forms.CharField(label=_("BIC"), max_length=11, required=False)
    bank = forms.CharField(label=_("Bank"), max_length=100, required=False)
    delivery = forms.CharField(
        label=_("Delivery details"),
        max_length=500,
        required=False,
        widget=forms.Textarea({"rows": 3}),
        help_text=_("For physical contracts: your balance group or shipper code in each area. Name no person."),
    )
    agreement = forms.CharField(
        label=_("Master agreement"), max_length=200, required=False, help_text=_("For example, ISDA 2002.")
    )


@portal_view(Right.READ)
def settlement_instructions(request: HttpRequest, actor: Actor) -> HttpResponse:
    current = current_instructions(actor)
    form = InstructionsForm(request.POST or None, initial={name: getattr(current, name, "") for name in FIELDS})
    if form.is_valid():
        try:
            set_instructions(actor, **form.cleaned_data)
        except BadFields as faults:
            for name, problem in faults.by_field.items():
                form.add_error(name, problem)
        except Refused as refusal:
            messages.error(request, refusal.detail)
            return redirect("portal:settlement_instructions")
        else:
            messages.success(request, _("Your instructions are saved. They hold for trades from now on."))
            return redirect("portal:settlement_instructions")
    may_change = actor.may(Right.ADMINISTER) and not actor.intermediary_id
    context = {"settlement": current, "form": form, "may_change": may_change}
    return render(request, "trading/confirmations/instructions.html", context, status=400 if form.errors else 200)


@portal_view(Right.READ)
def confirmation(request: HttpRequest, actor: Actor, reference: str) -> HttpResponse:
    return render(request, "trading/confirmations/confirmation.html", document.confirmation_of(actor, reference))


@portal_view(Right.READ)
def confirmation_pdf(request: HttpRequest, actor: Actor, reference: str) -> HttpResponse:
    return document.pdf_download(actor, reference)
