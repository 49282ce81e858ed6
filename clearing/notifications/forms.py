from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from stdnum.eu import eic
from unfold.widgets import UnfoldAdminSelectWidget

from agents.identifiers import clean_eic
from clearing.notifications.models import BalancingArea
from clearing.notifications.own_clearing import transferable_segments
from products.switching.running import running_segments
from products.venues import all_places


def _places() -> list[tuple[str, str]]:
    return [(place, place) for place in all_places()]


def _ccp_segments() -> list[tuple[str, Any]]:
    return [(code, name) for code, name in running_segments().items() if code in transferable_segments()]


class BalancingAreaForm(forms.ModelForm):
    place = forms.ChoiceField(label=_("Place of delivery"), choices=_places, widget=UnfoldAdminSelectWidget)

    class Meta:
        model = BalancingArea
        fields = ["place", "manager_eic", "point_eic", "account", "unit", "first_sent_at"]

    def clean_manager_eic(self) -> str:
        return clean_eic(self.cleaned_data["manager_eic"])

    def clean_point_eic(self) -> str:
        code = self.cleaned_data["point_eic"].upper()
        if len(code) != 16 or not eic.is_valid(code):
            raise forms.ValidationError(_("“%s” is not an EIC: check its length and its last character.") % code)
        if code[2] == "X":
            raise forms.ValidationError(_("“%s” is the EIC of a party, not of a point or an area.") % code)
        return code

    def clean_account(self) -> str:
        if not self.cleaned_data["account"].isprintable():
            raise forms.ValidationError(_("The code has a character that cannot be printed."))
        return self.cleaned_data["account"]


class SendForm(forms.Form):
    place = forms.ChoiceField(label=_("Balancing area"), choices=_places)
    gas_day = forms.DateField(label=_("Gas day"))


class ClearerForm(forms.Form):
    segment = forms.ChoiceField(label=_("Segment"), choices=_ccp_segments)
    clearer = forms.ChoiceField(
        label=_("Cleared by"),
        choices=[("operator", _("The operator")), ("ccp", _("The CCP"))],
        widget=forms.RadioSelect,
    )
    first_gas_day = forms.DateField(label=_("First gas day"))
