from django import forms
from django.utils.translation import gettext_lazy as _

from common import typed_numbers
from trading.error_trades.scope import MAX_TEXT


class ReportForm(forms.Form):
    text = forms.CharField(
        label=_("What is wrong with the price?"), max_length=MAX_TEXT, widget=forms.Textarea({"rows": 4})
    )


class AnswerForm(forms.Form):
    consents = forms.TypedChoiceField(
        label=_("Answer"),
        choices=[("yes", _("Agree: the trade is cancelled for good")), ("no", _("Refuse: the supervision decides"))],
        coerce=lambda choice: choice == "yes",
        widget=forms.RadioSelect,
    )


class QuoteForm(forms.Form):
    bid = typed_numbers.DecimalField(label=_("Bid (€/MWh)"), max_digits=12, decimal_places=3)
    ask = typed_numbers.DecimalField(label=_("Ask (€/MWh)"), max_digits=12, decimal_places=3)
