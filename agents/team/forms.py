from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from agents.access import rights_of
from agents.admin.access_pages import RIGHT_NAMES, NewUserForm, TokenForm, roles_field
from agents.models import Membership


class InviteForm(NewUserForm):
    email = forms.EmailField(label=_("Email"), max_length=254, help_text=_("The link to set a password goes here."))


class RolesForm(forms.Form):
    roles = roles_field(required=True)


class IssueForm(TokenForm):
    def __init__(self, holder: Membership, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        held = rights_of(holder.roles)
        scopes: Any = self.fields["scopes"]
        scopes.choices = [(right.value, name) for right, name in RIGHT_NAMES.items() if right in held]
