from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from unfold.widgets import UnfoldAdminSelectWidget

from agents.identifiers import clean_eic
from clearing.notifications.models import BalancingArea
from common.errors import Refused
from products.venues import all_places, all_segments, ccp_segments


def _places() -> list[tuple[str, str]]:
    return [(place, place) for place in all_places()]


def _ccp_segments() -> list[tuple[str, Any]]:
    return [(code, name) for code, name in all_segments().items() if code in ccp_segments()]


class BalancingAreaForm(forms.ModelForm):
    place = forms.ChoiceField(label=_("Place of delivery"), choices=_places, widget=UnfoldAdminSelectWidget)

    class Meta:
        model = BalancingArea
        fields = ["place", "manager_eic", "point_eic", "account", "unit", "first_sent_at"]

    def clean_manager_eic(self) -> str:
        return self._eic("manager_eic")

    def clean_point_eic(self) -> str:
        return self._eic("point_eic")

    def clean_account(self) -> str:
        if not self.cleaned_data["account"].isprintable():
            raise forms.ValidationError(_("The code has a character that cannot be printed."))
        return self.cleaned_data["account"]

    def _eic(self, field: str) -> str:
        try:
            return clean_eic(self.cleaned_data[field])
        except Refused as refusal:
            raise forms.ValidationError(refusal.detail) from None


class SendForm(forms.Form):
    place = forms.ChoiceField(label=_("Balancing area"), choices=_places)
    gas_day = forms.DateField(label=_("Gas day"))


class ClearerForm(forms.Form):
    segment = forms.ChoiceField(label=_("Segment"), choices=_ccp_segments)
    clearer = forms.ChoiceField(
        label=_("Cleared by"), choices=[("operator", _("The operator")), ("ccp", _("The CCP"))], widget=forms.RadioSelect
    )
    first_gas_day = forms.DateField(label=_("First gas day"))
