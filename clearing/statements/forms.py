from datetime import date, timedelta
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common import clock

MOST_DAYS = 1100
DEFAULT_SPAN = timedelta(days=120)


class GasDaysForm(forms.Form):
    """Both days count. By default, from a week ago."""

    since = forms.DateField(label=_("From"), widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"))
    until = forms.DateField(label=_("To"), widget=forms.DateInput({"type": "date"}, format="%Y-%m-%d"))

    def __init__(self, query: Any) -> None:
        today = clock.today()
        since, until = query.get("since") or today - timedelta(days=7), query.get("until") or today + DEFAULT_SPAN
        super().__init__({"since": since, "until": until})

    def clean(self) -> None:
        if self.errors:
            return
        since, until = self.period
        if since > until:
            self.add_error("until", _("The period ends before it begins."))
        elif (until - since).days >= MOST_DAYS:
            self.add_error("until", _("Ask for %d days at most.") % MOST_DAYS)

    @property
    def period(self) -> tuple[date, date]:
        return self.cleaned_data["since"], self.cleaned_data["until"]
