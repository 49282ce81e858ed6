"""Registering a company, admitting it, and keeping its details."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

from django import forms
from django.http import HttpResponse, HttpResponseRedirect
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.admission import admit, held_segments
from agents.countries import country_choices, country_name
from agents.details import DETAIL_FIELDS, AgentDetails
from agents.models import Agent
from agents.portfolios import open_portfolio
from agents.registration import change_details, register_applicant
from common import clock
from products.venues import all_segments

HELP: dict[str, Any] = {
    "eic": _("The company’s 16-character party code."),
    "vat_id": _("With or without its country’s prefix. Where there is no VAT, the company’s tax number."),
    "province": _("Needed in Spain only."),
}


def detail_fields(names: Sequence[str], required: Sequence[str]) -> dict[str, forms.Field]:
    fields: dict[str, Any] = forms.fields_for_model(Agent, names, help_texts=HELP)
    if "country" in fields:
        fields["country"] = forms.ChoiceField(label=_("Country"), choices=[("", "–"), *country_choices()])
    for name, field in fields.items():
        field.required = name in required
    return fields


def segments_field(excluded: set[str], *, required: bool) -> forms.Field:
    choices = [(code, name) for code, name in all_segments().items() if code not in excluded]
    widget = forms.CheckboxSelectMultiple
    return forms.MultipleChoiceField(label=_("Segments"), choices=choices, widget=widget, required=required)


def form_of(fields: dict[str, forms.Field]) -> type[forms.Form]:
    return type("RegisterForm", (forms.Form,), fields)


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
    """Two steps: the details that are missing, if any, and then the segments and the date."""

    title = _("Admit")
    permission = "agents.admit_agent"
    icon = "how_to_reg"
    template_name = "agents/admin/admit.html"

    @property
    def missing(self) -> list[str]:
        return AgentDetails.of(self.subject).missing()

    def get_form_class(self) -> type[forms.Form]:
        if self.missing:
            return form_of(detail_fields(self.missing, required=self.missing))
        effective_on = forms.DateField(label=_("Effective date"), help_text=_("Today, or a day to come."))
        segments = segments_field(held_segments(self.subject), required=True)
        return form_of({"segments": segments, "effective_on": effective_on})

    def get_initial(self) -> dict[str, Any]:
        asked_for = list(self.subject.segments.filter(admitted_on=None).values_list("segment", flat=True))
        segments = list(all_segments())
        return {"segments": segments if len(segments) == 1 else asked_for, "effective_on": clock.today()}

    def get_facts(self) -> Sequence[tuple[StrOrPromise, object]]:
        values = asdict(AgentDetails.of(self.subject)) | {"country": country_name(self.subject.country)}
        return [(field.verbose_name, values[field.name]) for field in Agent._meta.fields if values.get(field.name)]

    def get_effects(self) -> Sequence[StrOrPromise]:
        if self.missing:
            return []
        return [
            _("From the effective date, the company may trade in the segments that you choose (rule 2.2.2)."),
            _("It owes a segment’s participation fee for each month that begins on or after that date."),
            _("It gets a trading portfolio, if it has none, and you can add its users."),
        ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise | HttpResponse:
        if self.missing:
            change_details(self.user, self.subject, replace(AgentDetails.of(self.subject), **data))
            return HttpResponseRedirect(reverse("admin:agents_agent_admit", args=[self.subject.pk]))
        admit(self.user, self.subject, data["effective_on"], data["segments"])
        told = {"agent": self.subject, "day": date_format(data["effective_on"], "j F Y")}
        return _("%(agent)s is admitted from %(day)s. Tell it the date, and add its users.") % told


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
