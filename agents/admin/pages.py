"""What the register's pages share."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.admin import ActionPage
from common.errors import BadFields
from common.models import User


class PersonForm(forms.Form):
    username = forms.CharField(label=_("Username"), max_length=150, help_text=_("Letters, digits and @ . + - _"))
    first_name = forms.CharField(label=_("First name"), max_length=150, required=False)
    last_name = forms.CharField(label=_("Last name"), max_length=150, required=False)
    email = forms.EmailField(label=_("Email"), max_length=254, required=False)


class OperationPage(ActionPage):
    """Shows each problem that the operation finds beside its field."""

    def operate(self, data: dict[str, Any]) -> StrOrPromise | HttpResponse:
        raise NotImplementedError

    def perform(self, form: forms.Form) -> StrOrPromise | HttpResponse:
        try:
            return self.operate(dict(form.cleaned_data))
        except BadFields as refusal:
            for name, problem in refusal.by_field.items():
                form.add_error(name if name in form.fields else None, problem)
            return self.form_invalid(form)

    def show_secret(self, label: StrOrPromise, secret: str, facts: Sequence[tuple[StrOrPromise, Any]]) -> HttpResponse:
        """On this response alone: a message would leave the secret in a cookie or the session."""
        context = self.get_context_data(secret_label=label, secret=secret, facts=facts)
        return TemplateResponse(self.request, "agents/admin/secret.html", context)

    def show_password(self, person: User, password: str, sign_in_path: str) -> HttpResponse:
        facts = [(_("sign in at"), self.request.build_absolute_uri(sign_in_path)), (_("username"), person.username)]
        return self.show_secret(_("password"), password, facts)
