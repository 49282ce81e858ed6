from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from agents.access import Actor, Right
from agents.portal_access import portal_view
from common import typed_numbers
from common.errors import Refused
from trading.credit import limits


class CreditForm(forms.Form):
    instruction = forms.ChoiceField(
        label=_("Instruction"),
        widget=forms.RadioSelect,
        choices=[("open", _("Trade without a limit")), ("limited", _("Trade up to a limit")), ("barred", _("Bar"))],
    )
    limit_mwh = typed_numbers.IntegerField(
        label=_("Limit (MWh)"),
        required=False,
        min_value=1,
        max_value=limits.LARGEST_MWH,
        help_text=_("Purchases plus sales, in all instruments, until their delivery ends."),
    )

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.get("instruction") == "limited" and not data.get("limit_mwh") and "limit_mwh" not in self.errors:
            self.add_error("limit_mwh", _("Give the limit."))
        # Typing a limit and overlooking the choice must not leave the counterparty unlimited.
        if data.get("instruction") == "open" and data.get("limit_mwh") and "limit_mwh" in self.changed_data:
            self.add_error("limit_mwh", _("Choose “Trade up to a limit”, or leave this empty."))
        return data

    def limit(self) -> int | None:
        return {"open": None, "barred": 0, "limited": self.cleaned_data["limit_mwh"]}[self.cleaned_data["instruction"]]


@portal_view(Right.READ)
def credit_lines(request: HttpRequest, actor: Actor) -> HttpResponse:
    context = {"lines": limits.lines_of(actor), "may_change": actor.may(Right.RISK)}
    return render(request, "trading/credit/lines.html", context)


@portal_view(Right.RISK)
def change_credit(request: HttpRequest, actor: Actor, eic: str) -> HttpResponse:
    try:
        line = limits.line_of(actor, eic)
    except Refused as refusal:
        raise Http404(refusal.detail) from None
    instruction = "barred" if line.barred else "limited" if line.limit_mwh else "open"
    form = CreditForm(request.POST or None, initial={"instruction": instruction, "limit_mwh": line.limit_mwh or None})
    if form.is_valid():
        limits.set_limit(actor, eic, form.limit())
        messages.success(request, _("Your instruction on %s is in force.") % line.counterparty)
        return redirect("portal:credit")
    context = {"line": line, "form": form}
    return render(request, "trading/credit/change.html", context, status=400 if form.errors else 200)
