"""Staff pages for an agent's data."""

from typing import Any

from django import forms
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.changes import operations
from agents.changes.forms import DataForm
from agents.changes.models import DataChange
from agents.changes.record import differences, shown
from common import four_eyes

SECOND_PERSON = _("The bank account changes only when a second member of staff approves it.")
PROPOSED = _("The change now waits for a second person, under “Approvals”.")


def comparison(change: DataChange) -> str:
    return render_to_string("agents/changes/staff_comparison.html", {"rows": differences(change)})


class DecisionPage(OperationPage):
    permission = operations.PERMISSION
    template_name = "agents/changes/decide.html"

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("asked by"), self.subject.asked_by), (_("agent's note"), self.subject.note or None)]

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(rows=differences(self.subject), **kwargs)


class AcceptPage(DecisionPage):
    title = _("Accept")
    icon = "check"

    def get_effects(self) -> list[StrOrPromise]:
        if "iban" in self.subject.fields and four_eyes.is_on():
            return [SECOND_PERSON, _("Until then, nothing of this request takes effect.")]
        return [_("The new data applies at once, and the agent is told. Invoices already issued keep the old data.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        return _("The change is in effect.") if operations.accept(self.user, self.subject) else PROPOSED


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"), max_length=1000, widget=forms.Textarea, help_text=_("The agent will read this.")
    )


class DeclinePage(DecisionPage):
    title = _("Decline")
    icon = "close"
    form_class = ReasonForm
    effects = [_("Nothing changes. The agent is told, and can ask again.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        operations.decline(self.user, self.subject, data["reason"])
        return _("The change is declined.")


class StaffDataForm(DataForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        del self.fields["iban"]


class EditPage(OperationPage):
    title = _("Change invoicing data and contacts")
    submit_label = _("Save")
    permission = operations.PERMISSION
    icon = "contacts"
    form_class = StaffDataForm
    effects = [_("The new data applies at once, and the agent is told. Invoices already issued keep the old data.")]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"agent": self.subject}

    def perform(self, form: Any) -> Any:
        form.cleaned_data = form.wanted()
        return super().perform(form)

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        operations.edit(self.user, self.subject, data)
        return _("The data of %s is saved.") % self.subject


class IbanForm(forms.Form):
    iban = forms.CharField(label=_("New IBAN"), required=False, help_text=_("Empty removes the account."))


class IbanPage(OperationPage):
    title = _("Change the bank account")
    permission = operations.PERMISSION
    icon = "account_balance"
    form_class = IbanForm

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("present IBAN"), shown("iban", self.subject.iban))]

    def get_effects(self) -> list[StrOrPromise]:
        return [*([SECOND_PERSON] if four_eyes.is_on() else []), _("The agent is told when it changes.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        done = operations.change_iban(self.user, self.subject, data["iban"])
        return _("The bank account is changed.") if done else PROPOSED
