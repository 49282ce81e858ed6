from dataclasses import asdict
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents import staff
from agents.admin.pages import OperationPage, PersonForm
from agents.models import StaffMember
from common.admin import ReadOnlyAdmin
from common.roles import StaffRole


class AccessForm(forms.Form):
    roles = forms.MultipleChoiceField(
        label=_("Roles"), choices=StaffRole.choices, widget=forms.CheckboxSelectMultiple, required=False
    )
    may_take_over = forms.BooleanField(
        label=_("May take over agents"),
        help_text=_("Imports agents as already admitted, from an earlier register."),
        required=False,
    )
    is_superuser = forms.BooleanField(
        label=_("Superuser"), help_text=_("May do everything, and manages staff."), required=False
    )
    is_active = forms.BooleanField(label=_("May sign in"), initial=True, required=False)


class NewStaffForm(AccessForm, PersonForm):
    pass


class AddStaffPage(OperationPage):
    title = _("Add a member of staff")
    permission = "agents.change_staffmember"
    icon = "person_add"
    form_class = NewStaffForm
    effects = [_("The person can sign in to the back office, with a password that you are shown once.")]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        person = StaffMember(**{name: data.pop(name) for name in PersonForm.base_fields})
        password = staff.add_staff_member(self.user, person, staff.StaffAccess(**data))
        return self.show_password(person, password, reverse("admin:index"))


class AccessPage(OperationPage):
    title = _("Change roles")
    submit_label = _("Save")
    permission = "agents.change_staffmember"
    icon = "edit"
    form_class = AccessForm
    effects = [_("The change applies at once, also to open sessions.")]

    def get_initial(self) -> dict[str, Any]:
        return asdict(staff.StaffAccess.of(self.subject))

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        staff.set_staff_access(self.user, self.subject, staff.StaffAccess(**data))
        return _("The roles of %s are saved.") % self.subject


class ResetPasswordPage(OperationPage):
    title = _("Reset the password")
    permission = "agents.change_staffmember"
    icon = "lock_reset"
    effects = [_("The person is signed out, and you are shown a new password once.")]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        password = staff.reset_staff_password(self.user, self.subject)
        return self.show_password(self.subject, password, reverse("admin:index"))


@admin.register(StaffMember)
class StaffMemberAdmin(ReadOnlyAdmin):
    list_display = ["username", "first_name", "last_name", "roles", "is_superuser", "is_active"]
    list_filter = ["is_active", "groups"]
    search_fields = ["username", "first_name", "last_name", "email"]
    ordering = ["username"]
    fields = [
        "username",
        "first_name",
        "last_name",
        "email",
        "roles",
        "may_take_over",
        "is_superuser",
        "is_active",
        "last_login",
    ]
    actions_list = ["add_member"]
    actions_detail = ["change_roles", "reset_password"]

    add_member = AddStaffPage.as_action()
    change_roles = AccessPage.as_action()
    reset_password = ResetPasswordPage.as_action()

    def get_queryset(self, request: HttpRequest) -> QuerySet[StaffMember]:
        return super().get_queryset(request).filter(is_staff=True).prefetch_related("groups")

    @admin.display(description=_("roles"))
    def roles(self, person: StaffMember) -> str:
        held = {group.name for group in person.groups.all()}
        return ", ".join(str(role.label) for role in StaffRole if role in held) or "–"

    @admin.display(description=_("may take over agents"), boolean=True)
    def may_take_over(self, person: StaffMember) -> bool:
        return person.has_perm("agents.take_over_agent")
