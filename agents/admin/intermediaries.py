"""Brokers, their users, and the powers that agents give them."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents import intermediaries
from agents.admin.access import MembershipInline
from agents.admin.access_pages import AddUserPage
from agents.admin.pages import OperationPage, PersonForm
from agents.models import Agent, Intermediary, IntermediaryRole, Power
from common import clock
from common.admin import ReadOnlyAdmin, ReadOnlyInline


class BrokerForm(forms.Form):
    name = forms.CharField(label=_("Legal name"), max_length=200)
    eic = forms.CharField(label=_("EIC"), max_length=30)
    email = forms.EmailField(label=_("Email"), max_length=254, required=False)


class AddBrokerPage(OperationPage):
    title = _("Add a broker")
    permission = "agents.add_intermediary"
    icon = "add"
    form_class = BrokerForm
    effects = [_("The broker can do nothing until you add its users and record the powers that agents give it.")]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        return redirect("admin:agents_intermediary_change", intermediaries.add_broker(self.user, **data).pk)


class AddBrokerUserPage(AddUserPage):
    form_class = PersonForm  # type: ignore[assignment]
    effects = [
        _("The user can register OTC trades for the agents that gave a power, and sees nothing else of theirs."),
        _("You are shown its password once."),
    ]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        return super().operate(data | {"roles": [IntermediaryRole.BROKER]})


class PowerForm(forms.Form):
    agent = forms.ModelChoiceField(Agent.objects.filter(status=Agent.Status.ADMITTED), label=_("Given by"))
    valid_from = forms.DateField(label=_("First day"), initial=clock.today)
    valid_until = forms.DateField(label=_("Last day"), required=False, help_text=_("Empty: until it is revoked."))


class GrantPowerPage(OperationPage):
    title = _("Record a power")
    permission = "agents.change_power"
    icon = "approval"
    form_class = PowerForm
    effects = [_("On those days the broker may register OTC trades for the agent, which is told.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        intermediaries.grant_power(self.user, self.subject, **data)
        return _("The power is recorded.")


class RevokePowerPage(OperationPage):
    title = _("Revoke")
    permission = "agents.change_power"
    icon = "block"
    dangerous = True
    effects = [
        _("The broker can register nothing more for the agent, from this moment. The agent is told."),
        _("Registrations that are pending stay, for the parties to confirm or reject."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        intermediaries.revoke_power(self.user, self.subject)
        return _("The power is revoked.")


class PowerColumns:
    @admin.display(description=_("in force"), boolean=True)
    def in_force(self, power: Power) -> bool:
        return power.in_force_on(clock.today())


class PowerInline(PowerColumns, ReadOnlyInline):
    model = Power
    fields = readonly_fields = ["link", "valid_from", "valid_until", "revoked_at", "in_force"]

    @admin.display(description=_("given by"))
    def link(self, power: Power) -> str:
        url = reverse("admin:agents_power_change", args=[power.pk])
        return format_html('<a class="text-link" href="{}">{}</a>', url, power.agent)


@admin.register(Intermediary)
class IntermediaryAdmin(ReadOnlyAdmin):
    list_display = fields = ["name", "eic", "kind", "email"]
    search_fields = ["name", "eic"]
    inlines = [PowerInline, MembershipInline]
    actions_list = ["add_broker"]
    actions_detail = ["grant_power", "add_user"]

    add_broker = AddBrokerPage.as_action()
    grant_power = GrantPowerPage.as_action()
    add_user = AddBrokerUserPage.as_action()


@admin.register(Power)
class PowerAdmin(PowerColumns, ReadOnlyAdmin):
    list_display = fields = ["agent", "intermediary", "valid_from", "valid_until", "revoked_at", "in_force"]
    list_select_related = ["agent", "intermediary"]
    search_fields = ["agent__name", "agent__eic", "intermediary__name"]
    ordering = ["-pk"]
    actions_detail = ["revoke"]

    revoke = RevokePowerPage.as_action("revoke")

    def has_revoke_permission(self, request: HttpRequest, object_id: str) -> bool:
        power = self.get_object(request, object_id)
        return power is not None and power.revoked_at is None
