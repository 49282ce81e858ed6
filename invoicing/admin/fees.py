from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget, UnfoldAdminTextInputWidget

from common import clock
from common.admin import AuditedAdmin
from common.imports.admin import ImportExportMixin
from invoicing import accounts, fees
from invoicing.models import BankAccount, Fee
from invoicing.resources import FeeResource
from products.switching.running import running_segments
from products.venues import all_segments, families_of


def _family_choices() -> list[tuple[str, Any]]:
    names = dict.fromkeys(family for segment in running_segments() for family in families_of(segment))
    return [("", _("All")), *((name, name) for name in names)]


class ScopeForm(forms.ModelForm):
    segment = forms.ChoiceField(
        label=_("Segment"), choices=lambda: running_segments().items(), widget=UnfoldAdminSelectWidget
    )
    family = forms.ChoiceField(
        label=_("Family"), choices=_family_choices, required=False, widget=UnfoldAdminSelectWidget
    )


class FeeForm(ScopeForm):
    class Meta:
        help_texts = {
            "amount": _("Without VAT. Registration: €. Participation: € a month. Trading and OTC: €/MWh."),
            "valid_from": _("At least a month after agents were told (rule 6.2.1)."),
            "notified_on": _("Today, unless you told the agents earlier. They get a message about a fee yet to start."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if self.instance.pk:
            for name in self.fields.keys() - {"amount", "notified_on"}:
                self.fields[name].disabled = True


@admin.register(Fee)
class FeeAdmin(ImportExportMixin, AuditedAdmin):
    import_kind = FeeResource
    form = FeeForm
    fields = ["kind", "segment", "family", "amount", "valid_from", "notified_on"]
    list_display = ["kind", "segment_name", "family_name", "price", "valid_from", "notified_on"]
    list_filter = ["kind", "segment"]

    @admin.display(description=_("segment"), ordering="segment")
    def segment_name(self, fee: Fee) -> str:
        return str(all_segments().get(fee.segment, fee.segment))

    @admin.display(description=_("family"), ordering="family")
    def family_name(self, fee: Fee) -> str:
        return fee.family or str(_("All"))

    @admin.display(description=_("amount"), ordering="amount")
    def price(self, fee: Fee) -> str:
        return fee.price

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"notified_on": clock.today()}

    def has_change_permission(self, request: HttpRequest, obj: Fee | None = None) -> bool:
        return super().has_change_permission(request) and not (obj and fees.last_invoice_reached_by(obj))

    def has_delete_permission(self, request: HttpRequest, obj: Fee | None = None) -> bool:
        return super().has_delete_permission(request) and not (obj and fees.last_invoice_reached_by(obj))

    def save_model(self, request: Any, obj: Any, form: forms.ModelForm, change: bool) -> None:
        obj.pk = fees.set_fee(request.user, **form.cleaned_data).pk

    def delete_model(self, request: Any, obj: Any) -> None:
        fees.remove_fee(request.user, obj)


class BankAccountForm(forms.ModelForm):
    # Longer than the column, because people type it with spaces.
    iban = forms.CharField(label=_("IBAN"), max_length=50, widget=UnfoldAdminTextInputWidget)

    class Meta:
        help_texts = {"valid_from": _("Invoices issued from this day on name it. It replaces an account of that day.")}

    def clean_iban(self) -> str:
        return self.cleaned_data["iban"].replace(" ", "")

    def validate_unique(self) -> None:
        """An account for the same day is a correction."""


@admin.register(BankAccount)
class BankAccountAdmin(AuditedAdmin):
    form = BankAccountForm
    fields = ["iban", "bic", "valid_from"]
    list_display = ["__str__", "bic", "valid_from"]

    def has_change_permission(self, request: HttpRequest, obj: BankAccount | None = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: BankAccount | None = None) -> bool:
        return False

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        return {"valid_from": clock.today()}

    def save_model(self, request: Any, obj: Any, form: forms.ModelForm, change: bool) -> None:
        obj.pk = accounts.set_account(request.user, **form.cleaned_data).pk
