from decimal import Decimal
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common import clock, typed_numbers
from common.templatetags.figures import figure
from invoicing.models import Invoice
from invoicing.payments.models import Movement

BLANK_ROWS = 2


class InvoiceField(forms.ModelChoiceField):
    def label_from_instance(self, invoice: Any) -> str:
        return f"{invoice.agent} · {invoice.number} · {figure(invoice.outstanding)} €"


class MovementField(forms.ModelChoiceField):
    def label_from_instance(self, movement: Any) -> str:
        return f"{movement} · {movement.payer} {movement.text[:60]}"


def _amount(**options: Any) -> typed_numbers.DecimalField:
    return typed_numbers.DecimalField(
        label=_("Amount (€)"), min_value=Decimal("0.01"), max_digits=14, decimal_places=2, **options
    )


class AssignForm(forms.Form):
    """A row for each suggested invoice, and some blank ones."""

    def __init__(
        self, *args: Any, invoices: QuerySet[Any], suggested: list[tuple[int, Decimal]], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.rows = range(len(suggested) + BLANK_ROWS)
        for row, (invoice, amount) in enumerate([*suggested, *[(None, None)] * BLANK_ROWS]):
            self.fields[f"invoice_{row}"] = InvoiceField(invoices, label=_("Invoice"), required=False, initial=invoice)
            self.fields[f"amount_{row}"] = _amount(required=False, initial=amount)

    def shares(self, available: Decimal) -> dict[Invoice, Decimal]:
        """A blank amount is what the invoice owes, as far as the money goes."""
        shares: dict[Invoice, Decimal] = {}
        for row in self.rows:
            if invoice := self.cleaned_data[f"invoice_{row}"]:
                share = self.cleaned_data[f"amount_{row}"] or min(abs(invoice.outstanding), available)
                shares[invoice] = shares.get(invoice, Decimal(0)) + share
                available -= share
        return shares

    def clean(self) -> None:
        for row in self.rows:
            if self.cleaned_data.get(f"amount_{row}") and not self.cleaned_data.get(f"invoice_{row}"):
                self.add_error(f"invoice_{row}", _("Choose the invoice for this amount."))


class ByHandForm(forms.Form):
    invoice = InvoiceField(Invoice.objects.none(), label=_("Invoice"))
    amount = _amount()
    paid_on = forms.DateField(label=_("Arrived on"), initial=clock.today)
    note = forms.CharField(label=_("Note"), max_length=200, required=False)


class ReasonForm(forms.Form):
    note = forms.CharField(label=_("Reason"), max_length=200)


class OtherMovementForm(forms.Form):
    other = MovementField(Movement.objects.none(), label=_("Payment"))


class ApplicantForm(forms.Form):
    agent = forms.ModelChoiceField(Agent.objects.none(), label=_("Company"))
