"""Registering a company, admitting it, and keeping its details."""

from dataclasses import asdict, replace
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.admission import held_segments
from agents.applications.checklist import open_application_of
from agents.applications.forms import ContactForm, detail_fields, form_of, segments_field
from agents.applications.models import Application
from agents.applications.opening import open_application
from agents.details import DETAIL_FIELDS, AgentDetails
from agents.models import Agent
from agents.portfolios import open_portfolio
from agents.registration import change_details, register_applicant
from common.locking import back_office_transaction


class RegisterPage(OperationPage):
    title = _("Register an applicant")
    permission = "agents.add_agent"
    icon = "add"
    effects = [_("The company enters the register as an applicant. What you leave empty is asked for on admission.")]

    def get_form_class(self) -> type[forms.Form]:
        fields = detail_fields(DETAIL_FIELDS, required=["name", "eic"])
        return form_of(fields | {"segments": segments_field(set(), required=False)})

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        segments = data.pop("segments")
        self.subject = register_applicant(self.user, AgentDetails(**data), segments)
        return _("%s is registered as an applicant.") % self.subject


class DetailsPage(OperationPage):
    title = _("Change details")
    submit_label = _("Save")
    permission = "agents.change_agent"
    icon = "edit"
    effects = [_("The new details apply from now on. Invoices already issued keep the old ones.")]

    def get_form_class(self) -> type[forms.Form]:
        fields = detail_fields(DETAIL_FIELDS, required=["name", "eic"])
        fields["eic"].disabled = self.subject.status != Agent.Status.APPLICANT
        return form_of(fields)

    def get_initial(self) -> dict[str, Any]:
        return asdict(AgentDetails.of(self.subject))

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        change_details(self.user, self.subject, AgentDetails(**data))
        return _("The details of %s are saved.") % self.subject


class AdmitPage(OperationPage):
    """Leads to the company's checklist. One that did not apply on the public site gets its application here."""

    title = _("Admission")
    submit_label = _("Open the application")
    permission = "agents.admit_agent"
    icon = "how_to_reg"
    effects = [
        _("The company gets an application, with the checklist that it must meet to be admitted (rule 2.2.2)."),
        _("It is told by mail where to find its adhesion contract and upload its documents."),
    ]

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        application = open_application_of(self.subject)
        return _to_checklist(application) if application else super().get(request, *args, **kwargs)

    def get_form_class(self) -> type[forms.Form]:
        missing = AgentDetails.of(self.subject).missing()
        fields = detail_fields(missing, required=missing) if missing else {}
        fields["segments"] = segments_field(held_segments(self.subject), required=True)
        return form_of(fields if self.subject.status == Agent.Status.ADMITTED else fields | ContactForm().fields)

    def get_initial(self) -> dict[str, Any]:
        asked_for = list(self.subject.segments.filter(admitted_on=None).values_list("segment", flat=True))
        return {"segments": asked_for, "contact_email": self.subject.email}

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        details = {name: data.pop(name) for name in DETAIL_FIELDS if name in data}
        with back_office_transaction():
            change_details(self.user, self.subject, replace(AgentDetails.of(self.subject), **details))
            return _to_checklist(open_application(self.user, self.subject, **data))


def _to_checklist(application: Application) -> HttpResponse:
    return HttpResponseRedirect(reverse("admin:agents_application_change", args=[application.pk]))


class PortfolioForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=40, help_text=_("What the agent names in an order."))


class PortfolioPage(OperationPage):
    title = _("Open a portfolio")
    permission = "agents.add_portfolio"
    icon = "create_new_folder"
    form_class = PortfolioForm
    effects = [_("The agent can post orders through it at once. An order that names none still uses the oldest.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        return _("The portfolio “%s” is open.") % open_portfolio(self.user, self.subject, data["name"])
