from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common import typed_numbers
from common.admin import StaffForm
from invoicing.models import Invoice, InvoiceLine
from invoicing.rectification import drafting

SORTS = {
    "recalculate": _("Recalculate the month from its trades and fees"),
    "lines": _("Credit or charge lines of my own"),
    "credit": _("Credit all that is left"),
    "data": _("Correct names, VAT numbers, addresses and tax regime to those on record now"),
}
GROUNDS = {
    drafting.TAX_BASE: _("An error in the amount"),
    drafting.DISCOUNT: _("A discount granted afterwards"),
    drafting.RULING: _("A final ruling of a court or an authority"),
}


class OwnLineForm(StaffForm):
    kind = forms.ChoiceField(label=_("Kind of fee"), choices=[("", ""), *InvoiceLine.Kind.choices])
    description = forms.CharField(label=_("Description"), max_length=drafting.MAX_TEXT)
    amount = typed_numbers.DecimalField(label=_("Amount before VAT (€)"), max_digits=11, decimal_places=2)


OwnLines = forms.formset_factory(OwnLineForm, extra=3, max_num=20, validate_max=True)


class RectifyForm(StaffForm):
    sort = forms.ChoiceField(label=_("What to do"), choices=SORTS, widget=forms.RadioSelect)
    reason = forms.CharField(
        label=_("Reason"), max_length=drafting.MAX_TEXT, help_text=_("It stands on the invoice, for the agent to read.")
    )
    grounds = forms.ChoiceField(
        label=_("Grounds"), choices=GROUNDS, help_text=_("For lines of your own, or a credit of all that is left.")
    )

    def __init__(self, invoice: Invoice, data: Any = None, **kwargs: Any) -> None:
        super().__init__(data, **kwargs)
        self.invoice = invoice
        self.lines = OwnLines(data, prefix="lines")
        if (invoice.original or invoice).kind != Invoice.Kind.MONTHLY:
            field: Any = self.fields["sort"]
            field.choices = [choice for choice in SORTS.items() if choice[0] != "recalculate"]

    def clean(self) -> None:
        if self.cleaned_data.get("sort") != "lines":
            if self.lines.has_changed():
                raise forms.ValidationError(_("Choose “lines of my own”, or empty the lines."))
        elif not (self.lines.is_valid() and self.lines.has_changed()):
            raise forms.ValidationError(_("Give each line a kind, a description and an amount."))

    def rectification(self) -> drafting.Rectification:
        reason, grounds = self.cleaned_data["reason"], self.cleaned_data["grounds"]
        match self.cleaned_data["sort"]:
            case "recalculate":
                return drafting.recalculated(self.invoice, reason)
            case "lines":
                lines = [drafting.OwnLine(**line) for line in self.lines.cleaned_data if line]
                return drafting.with_own_lines(self.invoice, lines, reason, grounds)
            case "credit":
                return drafting.credited_in_full(self.invoice, reason, grounds)
        return drafting.with_current_data(self.invoice, reason)


class DismissForm(forms.Form):
    note = forms.CharField(label=_("Reason"), max_length=500)
