from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from invoicing.books import chart
from invoicing.books.models import LedgerAccount


def day_input() -> forms.DateInput:
    return forms.DateInput({"type": "date"}, format="%Y-%m-%d")


class PeriodForm(forms.Form):
    """Both days count. A day that is left out takes the page's default."""

    since = forms.DateField(label=_("From"), widget=day_input())
    until = forms.DateField(label=_("To"), widget=day_input())

    def __init__(self, query: Any, since: date, until: date) -> None:
        super().__init__({"since": query.get("since") or since, "until": query.get("until") or until})

    def clean(self) -> None:
        if not self.errors and self.cleaned_data["since"] > self.cleaned_data["until"]:
            self.add_error("until", _("The period ends before it begins."))

    @property
    def period(self) -> tuple[date, date]:
        return self.cleaned_data["since"], self.cleaned_data["until"]


class AccountNumbersForm(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for purpose, number in chart.account_numbers().items():
            self.fields[purpose] = forms.CharField(
                label=LedgerAccount.Purpose(purpose).label,
                initial=number,
                validators=LedgerAccount._meta.get_field("number").validators,
            )
