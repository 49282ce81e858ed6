from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from reporting.surveillance.models import AgentLink, Detector, Thresholds


class ThresholdsForm(forms.ModelForm):
    class Meta:
        model = Thresholds
        fields = [*Thresholds.names(), "effective_from", "reason"]

    def groups(self) -> list[tuple[StrOrPromise, list[forms.BoundField]]]:
        return [(each.label, [self[name] for name in Thresholds.names_for(each)]) for each in Detector]


class LinkForm(forms.ModelForm):
    class Meta:
        model = AgentLink
        fields = ["first", "second", "ground", "valid_from", "valid_until"]
        help_texts = {
            "ground": _("Such as a common owner. Agents with one VAT number or one representative need no entry."),
            "valid_from": _("It may be in the past: the sessions in which the two traded are examined again."),
        }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in "first", "second":
            self.fields[name].disabled = self.instance.pk is not None
