from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.changes.record import CHANGEABLE, SECTIONS, label_of, model_field, values_of
from agents.countries import country_choices
from agents.models import Agent

HELP = {
    "invoicing_address": _("Only if it differs from the registered address. It is in the same country."),
    "invoicing_email": _("Only if mail about invoices goes to another address."),
    "iban": _("Two members of the operator’s staff check a new account."),
}


class DataForm(forms.Form):
    """The operation does the checking, so that every door checks alike."""

    def __init__(self, agent: Agent, *args: Any, **kwargs: Any) -> None:
        kwargs["initial"] = values_of(agent)
        super().__init__(*args, **kwargs)
        choices = {"country": country_choices(), "language": model_field("language").choices}
        for name in CHANGEABLE:
            options: dict[str, Any] = {"label": label_of(name), "required": False, "help_text": HELP.get(name, "")}
            if name in choices:
                self.fields[name] = forms.ChoiceField(choices=[("", "–"), *choices[name]], **options)
            else:
                self.fields[name] = forms.CharField(**options)
            # Compared with what the user saw, so that an open form does not undo a change made meanwhile.
            self.fields[name].show_hidden_initial = True

    def sections(self) -> Iterator[tuple[StrOrPromise, list[forms.BoundField]]]:
        for title, names in SECTIONS:
            yield title, [self[name] for name in names if name in self.fields]

    def wanted(self) -> dict[str, str]:
        return {name: self.cleaned_data[name] for name in self.changed_data if name in CHANGEABLE}


class RequestForm(DataForm):
    note = forms.CharField(
        label=_("Note to the operator"), required=False, max_length=1000, widget=forms.Textarea({"rows": 3})
    )
