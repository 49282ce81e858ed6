"""Giving and taking away the access of an agent's users."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents import tokens, users
from agents.access import Right, rights_of
from agents.admin.pages import OperationPage, PersonForm
from agents.models import AgentRole
from common import typed_numbers

ROLES_HELP = _(
    "A trader enters orders. A read-only user and an administrator see the market and the agent’s orders and trades. "
    "A risk officer sees them too, and shares the kill switch with the administrator. "
    "Only the invoices role sees invoices."
)
RIGHT_NAMES = {
    Right.READ: _("Read the market, orders and trades"),
    Right.TRADE: _("Enter, modify and withdraw orders"),
    Right.RISK: _("Pull and release the kill switch"),
    Right.INVOICES: _("Read invoices"),
    Right.ADMINISTER: _("Administer"),
    Right.REGISTER_OTC: _("Register OTC trades as a broker"),
}


def roles_field(*, required: bool) -> forms.Field:
    widget = forms.CheckboxSelectMultiple
    return forms.MultipleChoiceField(
        label=_("Roles"), choices=AgentRole.choices, widget=widget, required=required, help_text=ROLES_HELP
    )


class NewUserForm(PersonForm):
    roles = roles_field(required=True)


class AddUserPage(OperationPage):
    title = _("Add a user")
    permission = "agents.change_membership"
    icon = "person_add"
    form_class = NewUserForm
    effects = [_("The user can sign in to the portal and act for this agent, with a password that you are shown once.")]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        password = users.new_password()
        person = users.add_user(self.user, self.subject, password=password, **data)
        return self.show_password(person, password, reverse("portal:login"))


class RolesForm(forms.Form):
    roles = roles_field(required=False)


class RolesPage(OperationPage):
    title = _("Change roles")
    submit_label = _("Save")
    permission = "agents.change_membership"
    icon = "edit"
    form_class = RolesForm
    effects = [
        _("The roles apply at once, also to open sessions and to tokens."),
        _("With no role, the user loses access and its tokens are revoked. The agent’s orders stay."),
    ]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form: Any = super().get_form(form_class)
        if self.subject.intermediary_id:
            form.fields["roles"].choices, form.fields["roles"].help_text = self.subject.possible_roles.choices, ""
        return form

    def get_initial(self) -> dict[str, Any]:
        return {"roles": self.subject.roles}

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        users.set_roles(self.user, self.subject, data["roles"])
        return _("The roles of %s are saved.") % self.subject


class ResetPasswordPage(OperationPage):
    title = _("Reset the password")
    permission = "agents.change_membership"
    icon = "lock_reset"
    effects = [_("The user is signed out, and you are shown a new password once."), _("Its API tokens keep working.")]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        password = users.reset_password(self.user, self.subject)
        return self.show_password(self.subject.user, password, reverse("portal:login"))


class TokenForm(forms.Form):
    name = forms.CharField(label=_("Purpose"), max_length=60, help_text=_("Which program will use it."))
    scopes = forms.MultipleChoiceField(label=_("Rights"), widget=forms.CheckboxSelectMultiple)
    days = typed_numbers.IntegerField(
        label=_("Days until it expires"), min_value=1, max_value=tokens.MAX_DAYS, initial=tokens.DEFAULT_DAYS
    )


class IssueTokenPage(OperationPage):
    title = _("Issue an API token")
    permission = "agents.change_apitoken"
    icon = "key"
    form_class = TokenForm
    effects = [_("Whoever has the token acts as this user, with the rights that you choose. You are shown it once.")]

    def get_form(self, form_class: Any = None) -> forms.BaseForm:
        form: Any = super().get_form(form_class)
        held = rights_of(self.subject.roles)
        form.fields["scopes"].choices = [(right.value, name) for right, name in RIGHT_NAMES.items() if right in held]
        form.initial["scopes"] = sorted(held)
        return form

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        secret = tokens.issue_token(self.user, self.subject.user, self.subject.company, **data)
        facts = [(_("company"), self.subject.company), (_("send it as"), "Authorization: Token …")]
        return self.show_secret(_("token"), secret, facts)


class RevokeTokenPage(OperationPage):
    title = _("Revoke")
    permission = "agents.change_apitoken"
    icon = "key_off"
    dangerous = True
    effects = [_("The token stops working at once, for good. Orders entered with it stay.")]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        membership = self.subject.membership
        return [(_("company"), membership.company), (_("user"), membership), (_("purpose"), self.subject.name or None)]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        tokens.revoke_token(self.user, self.subject)
        return _("The token is revoked.")
