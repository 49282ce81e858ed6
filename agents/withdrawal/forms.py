from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from agents.withdrawal.entering import places_held
from agents.withdrawal.models import Withdrawal


class DateForm(forms.Form):
    effective_on = forms.DateField(
        label=_("Effective date"),
        help_text=_("The first day out of the segment. A month that begins before it bears the participation fee."),
        widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"),
    )


class RequestForm(DateForm):
    segments = forms.MultipleChoiceField(label=_("Segments"), widget=forms.CheckboxSelectMultiple)
    note = forms.CharField(label=_("Note"), required=False, max_length=1000, widget=forms.Textarea({"rows": 3}))
    field_order = ["segments", "ground"]

    def __init__(self, agent_id: int, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["segments"]
        field.choices = [(place.segment, str(place)) for place in places_held(agent_id)]


class StaffEntryForm(RequestForm):
    ground = forms.ChoiceField(label=_("Ground"), choices=Withdrawal.Ground.choices, widget=forms.RadioSelect)
