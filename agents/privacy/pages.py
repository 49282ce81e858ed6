"""Staff pages for personal data."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.privacy import export, retention
from common.models import User


class ExportForm(forms.Form):
    ground = forms.ChoiceField(label=_("Ground"), choices=export.Ground.choices, widget=forms.RadioSelect)
    person = forms.ModelChoiceField(
        User.objects.none(), label=_("Whose"), required=False, empty_label=_("Everyone in the company")
    )


class ExportPage(OperationPage):
    title = _("Export personal data")
    permission = "agents.export_personal_data"
    icon = "download"
    form_class = ExportForm
    effects = [
        _("You get a ZIP file with the data and the documents, blocked ones too. The audit trail notes it."),
        _("Check the identity of whoever asks first (chapter 11). A company’s file has the staff’s notes in it."),
    ]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form: Any = super().get_form(form_class)
        form.fields["person"].queryset = User.objects.filter(memberships__agent=self.subject).order_by("username")
        return form

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        if data["person"]:
            return export.download(export.export_person(self.user, data["person"], data["ground"]))
        return export.download(export.export_company(self.user, self.subject, data["ground"], internal=True))


class PostponeForm(forms.Form):
    erase_on = forms.DateField(label=_("Erase on"))
    case = forms.CharField(label=_("Claim or proceedings"), max_length=200)


class PostponePage(OperationPage):
    title = _("Postpone the erasure")
    permission = "agents.change_retention"
    form_class = PostponeForm
    effects = [_("The data stays blocked, and is erased on the new day.")]

    def get_initial(self) -> dict[str, Any]:
        return {"erase_on": self.subject.erase_on, "case": self.subject.postponed_for}

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        retention.postpone(self.user, self.subject, data["erase_on"], data["case"])
        return _("The day of the erasure is changed.")
