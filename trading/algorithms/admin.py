"""The staff pages of the register of algorithms."""

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from common.admin import ActionPage, ReadOnlyAdmin
from trading.algorithms.models import Algorithm
from trading.algorithms.register import register, revoke
from trading.models import Order


class RegistrationForm(forms.Form):
    code = forms.CharField(label=_("Code"), max_length=30, help_text=_("The mark that its orders will bear."))
    name = forms.CharField(label=_("Name"), max_length=100)
    description = forms.CharField(label=_("What it does"), max_length=2000, widget=forms.Textarea({"rows": 4}))
    agent = forms.ModelChoiceField(
        Agent.objects.order_by("name"), label=_("Who may use it"), required=False, empty_label=_("Every agent")
    )


class RegisterPage(ActionPage):
    title = _("Register an algorithm")
    icon = "add"
    permission = "trading.add_algorithm"
    form_class = RegistrationForm
    effects = [_("Orders may name it at once. Its code can never be changed or used for another.")]

    def perform(self, form: RegistrationForm) -> StrOrPromise:
        return _("%s has been registered.") % register(self.user, **form.cleaned_data)


class RevocationForm(forms.Form):
    reason = forms.CharField(label=_("Reason"), max_length=200)


class RevokePage(ActionPage):
    title = _("Revoke")
    icon = "block"
    dangerous = True
    permission = "trading.revoke_algorithm"
    form_class = RevocationForm
    effects = [
        _("New orders that name it are refused at once, and for good."),
        _("Its open orders stay in the market. Their agents can still modify or withdraw them."),
    ]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        open_orders = Order.objects.filter(status=Order.Status.OPEN, algorithm=self.subject.code)
        return [(_("Name"), self.subject.name), (_("Open orders"), open_orders.count())]

    def perform(self, form: RevocationForm) -> StrOrPromise:
        revoke(self.user, self.subject, form.cleaned_data["reason"])
        return _("%s has been revoked.") % self.subject


@admin.register(Algorithm)
class AlgorithmAdmin(ReadOnlyAdmin):
    list_display = ["code", "name", "agent", "registered_at", "revoked_at"]
    list_select_related = ["agent"]
    search_fields = ["code", "name"]
    ordering = ["code"]
    actions_list = ["register"]
    actions_detail = ["revoke"]
    register = RegisterPage.as_action()
    revoke = RevokePage.as_action("in_force")

    def has_in_force_permission(self, request: HttpRequest, object_id: str) -> bool:
        algorithm = self.get_object(request, object_id)
        return algorithm is not None and algorithm.revoked_at is None
