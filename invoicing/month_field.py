from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _


class MonthField(forms.DateField):
    """Gives the month's first day."""

    default_error_messages = {"invalid": _("Write the month as in 2026-11.")}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(input_formats=["%Y-%m"], widget=forms.DateInput({"type": "month"}, format="%Y-%m"), **kwargs)

    def validate(self, value: date | None) -> None:
        super().validate(value)
        if value and not 2000 <= value.year <= 2090:
            raise forms.ValidationError(_("Choose a month in the years 2000 to 2090."))
