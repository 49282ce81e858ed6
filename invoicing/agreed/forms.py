from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common import clock, typed_numbers
from common.months import month_before
from invoicing.month_field import MonthField
from trading.market_making.models import MakerAgreement


class AgentAmountForm(forms.Form):
    agent = forms.ModelChoiceField(
        Agent.objects.filter(segments__admitted_on__isnull=False).distinct(), label=_("Agent")
    )
    amount = typed_numbers.DecimalField(
        label=_("Amount (€)"), max_digits=12, decimal_places=2, help_text=_("Without VAT.")
    )


class ItemForm(AgentAmountForm):
    description = forms.CharField(
        label=_("Description"),
        max_length=200,
        help_text=_("As the invoice will show it: write it in the agent’s language."),
    )
    repeats = forms.ChoiceField(
        label=_("Charged"),
        choices=[("once", _("Once")), ("monthly", _("Every month"))],
        initial="once",
        widget=forms.RadioSelect,
    )
    first_month = MonthField(label=_("Month, or first month"), initial=clock.today)
    last_month = MonthField(label=_("Last month"), required=False, help_text=_("Empty: until it is ended."))
    field_order = ["agent", "description"]

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        if data.pop("repeats", None) == "once":
            if data.get("last_month") not in (None, data.get("first_month")):
                raise forms.ValidationError({"last_month": _("An item that is charged once has no last month.")})
            data["last_month"] = data.get("first_month")
        return data


class CommissionForm(AgentAmountForm):
    month = MonthField(label=_("Month"), initial=lambda: month_before(clock.today()))


class AgreementField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj}: {obj.product_names}"


class RebateForm(forms.Form):
    agreement = AgreementField(MakerAgreement.objects.select_related("agent").order_by("-pk"), label=_("Agreement"))
    share = typed_numbers.DecimalField(
        label=_("Share of trading fees (%)"),
        max_digits=5,
        decimal_places=2,
        initial=Decimal(0),
        help_text=_("Of the fees on its trades in the contracts that it had to quote. OTC trades do not count."),
    )
    amount = typed_numbers.DecimalField(
        label=_("Fixed amount (€)"),
        max_digits=12,
        decimal_places=2,
        initial=Decimal(0),
        help_text=_("A month, without VAT."),
    )
    first_month = MonthField(label=_("First month"), initial=clock.today)
    last_month = MonthField(label=_("Last month"), required=False, help_text=_("Empty: while the agreement runs."))


class EndForm(forms.Form):
    last_month = MonthField(label=_("Last month"), initial=clock.today)
