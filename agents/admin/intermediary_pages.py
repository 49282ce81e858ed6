"""What staff do about representatives and brokers."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents import intermediaries
from agents.admin.access_pages import AddUserPage
from agents.admin.pages import OperationPage, PersonForm
from agents.models import Agent, IntermediaryRole
from agents.models.access import RepresentativeRole
from agents.representation.models import SupportingDocument
from agents.signals import resting_orders_of
from common import audit, clock, documents
from common.admin import StaffPage
from common.errors import Refused
from common.models import User

READ_DOCUMENTS = "agents.view_supportingdocument"
ADMITTED = Agent.objects.filter(status=Agent.Status.ADMITTED)
UPLOAD_HELP = _("PDF, PNG or JPEG, up to 10 MB.")
NEXT_STEPS = _("It can do nothing until you give it users and record the powers that agents give it.")


class CompanyForm(forms.Form):
    name = forms.CharField(label=_("Legal name"), max_length=200)
    eic = forms.CharField(label=_("EIC"), max_length=30)
    email = forms.EmailField(label=_("Email"), max_length=254, required=False)


class AddBrokerPage(OperationPage):
    title = _("Add a broker")
    permission = "agents.add_intermediary"
    icon = "add"
    form_class = CompanyForm
    effects = [_("A broker registers OTC trades between agents."), NEXT_STEPS]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        return redirect("admin:agents_intermediary_change", intermediaries.add_broker(self.user, **data).pk)


class AddEntityPage(AddBrokerPage):
    title = _("Add a representative entity")
    effects = [_("A representative entity acts in the name of agents, and is not an agent itself."), NEXT_STEPS]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        entity = intermediaries.add_representative_entity(self.user, **data)
        return redirect("admin:agents_intermediary_change", entity.pk)


class AgentForm(forms.Form):
    agent = forms.ModelChoiceField(ADMITTED, label=_("Agent"))


class AddRepresentingAgentPage(OperationPage):
    title = _("Add a representing agent")
    permission = "agents.add_intermediary"
    icon = "add"
    form_class = AgentForm
    effects = [_("The agent may then act for others as well as for itself."), NEXT_STEPS]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        return redirect("admin:agents_intermediary_change", intermediaries.add_representing_agent(self.user, **data).pk)


def _roles_field() -> forms.Field:
    return forms.MultipleChoiceField(
        label=_("Roles"),
        choices=RepresentativeRole.choices,
        widget=forms.CheckboxSelectMultiple,
        help_text=_("They apply to every agent whose power is in force."),
    )


class RepresentativeUserForm(PersonForm):
    roles = _roles_field()


class AddIntermediaryUserPage(AddUserPage):
    def get_form_class(self) -> type[forms.Form]:
        return PersonForm if self.subject.is_broker else RepresentativeUserForm

    def get_effects(self) -> Sequence[StrOrPromise]:
        reach = (
            _("The user can register OTC trades for the agents that gave a power, and sees nothing else of theirs.")
            if self.subject.is_broker
            else _("The user can act, with one sign-in, for each agent that gave a power.")
        )
        return [reach, _("You are shown its password once.")]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        if self.subject.agent_id:
            raise Refused("appoint_instead", _("Add the user to the agent itself, and then appoint it here."))
        return super().operate({"roles": [IntermediaryRole.BROKER]} | data)


class AppointmentForm(forms.Form):
    person = forms.ModelChoiceField(User.objects.none(), label=_("User"))
    roles = _roles_field()


class AppointPage(OperationPage):
    title = _("Appoint a user")
    permission = "agents.change_membership"
    icon = "person_add"
    form_class = AppointmentForm
    effects = [_("One of the agent’s own users can then act, with the same sign-in, for each agent that gave a power.")]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form: Any = super().get_form(form_class)
        own_users = User.objects.filter(memberships__agent=self.subject.agent_id or 0, is_active=True)
        form.fields["person"].queryset = own_users.order_by("username")
        return form

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        intermediaries.appoint(self.user, self.subject, **data)
        return _("%s is appointed.") % data["person"]


class DocumentForm(forms.Form):
    title = forms.CharField(label=_("What it is"), max_length=100)
    upload = forms.FileField(label=_("File"), help_text=UPLOAD_HELP)


class FileDocumentPage(OperationPage):
    title = _("File a document")
    permission = "agents.add_intermediary"
    icon = "upload_file"
    form_class = DocumentForm
    effects = [_("The document is kept with the company’s record. A power of attorney goes with its power instead.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        intermediaries.file_document(self.user, self.subject, **data)
        return _("The document is filed.")


class PowerForm(forms.Form):
    agent = forms.ModelChoiceField(ADMITTED, label=_("Given by"))
    valid_from = forms.DateField(label=_("First day"), initial=clock.today)
    valid_until = forms.DateField(label=_("Last day"), required=False, help_text=_("Empty: until it is revoked."))
    upload = forms.FileField(label=_("Power of attorney"), help_text=UPLOAD_HELP)


class GrantPowerPage(OperationPage):
    title = _("Record a power")
    permission = "agents.change_power"
    icon = "approval"
    form_class = PowerForm

    def get_effects(self) -> Sequence[StrOrPromise]:
        if self.subject.is_broker:
            return [_("On those days the broker may register OTC trades for the agent. Both are told.")]
        return [_("On those days the representative’s users act in the agent’s name, by their roles. Both are told.")]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form = super().get_form(form_class)
        form.fields["upload"].required = not self.subject.is_broker
        return form

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        intermediaries.grant_power(self.user, self.subject, **data)
        return _("The power is recorded.")


class RevokePowerPage(OperationPage):
    title = _("Revoke")
    permission = "agents.change_power"
    icon = "block"
    dangerous = True
    effects = [
        _("The holder can do nothing more for the agent, from this moment. Both are told."),
        _("Open orders and pending OTC registrations stay, for the agent to deal with."),
    ]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("the agent’s open orders"), len(resting_orders_of(self.subject.agent_id)))]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        intermediaries.revoke_power(self.user, self.subject)
        return _("The power is revoked.")


class PowerDownload(StaffPage):
    permission = READ_DOCUMENTS

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if self.subject.document is None:
            raise Http404
        audit.record(self.user, "power.downloaded", self.subject)
        return documents.download(self.subject.document)


class SupportingDownload(StaffPage):
    permission = READ_DOCUMENTS

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        filed = get_object_or_404(SupportingDocument, pk=kwargs["number"])
        audit.record(self.user, "intermediary.document_downloaded", filed.intermediary, document=filed.document_id)
        return documents.download(filed.document)
