from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin import access_pages
from agents.models import ApiToken, Membership
from common.admin import ReadOnlyAdmin, ReadOnlyInline


def _link_to(record: Membership | ApiToken) -> str:
    url = reverse(f"admin:agents_{record._meta.model_name}_change", args=[record.pk])
    return format_html('<a class="text-link" href="{}">{}</a>', url, record)


class MembershipColumns:
    @admin.display(description=_("user"), ordering="user__username")
    def username(self, membership: Membership) -> str:
        return membership.user.username

    @admin.display(description=_("name"))
    def full_name(self, membership: Membership) -> str:
        return membership.user.get_full_name() or "–"

    @admin.display(description=_("email"))
    def email(self, membership: Membership) -> str:
        return membership.user.email or "–"

    @admin.display(description=_("company"), ordering="agent__name")
    def company(self, membership: Membership) -> str:
        return membership.company.name

    @admin.display(description=_("roles"))
    def role_list(self, membership: Membership) -> StrOrPromise:
        return membership.role_names or _("No access")


class TokenColumns:
    @admin.display(description=_("rights"))
    def rights(self, token: ApiToken) -> str:
        return ", ".join(token.scopes)

    @admin.display(description=_("in force"), boolean=True)
    def working(self, token: ApiToken) -> bool:
        return token.in_force


class MembershipInline(MembershipColumns, ReadOnlyInline):
    model = Membership
    verbose_name_plural = _("users")
    fields = readonly_fields = ["link", "full_name", "email", "role_list"]

    @admin.display(description=_("user"))
    def link(self, membership: Membership) -> str:
        return _link_to(membership)


class TokenInline(TokenColumns, ReadOnlyInline):
    model = ApiToken
    fields = readonly_fields = ["link", "name", "rights", "expires_at", "working"]

    @admin.display(description=_("token"))
    def link(self, token: ApiToken) -> str:
        return _link_to(token)


@admin.register(Membership)
class MembershipAdmin(MembershipColumns, ReadOnlyAdmin):
    list_display = ["username", "full_name", "company", "role_list"]
    list_select_related = ["user", "agent", "intermediary"]
    search_fields = [
        "user__username",
        "user__last_name",
        "user__email",
        "agent__name",
        "agent__eic",
        "intermediary__name",
    ]
    ordering = ["agent__name", "user__username"]
    fields = ["username", "full_name", "email", "company", "role_list"]
    inlines = [TokenInline]
    actions_detail = ["issue_token", {"title": _("More"), "items": ["change_roles", "reset_password"]}]

    change_roles = access_pages.RolesPage.as_action()
    reset_password = access_pages.ResetPasswordPage.as_action()
    issue_token = access_pages.IssueTokenPage.as_action()


@admin.register(ApiToken)
class ApiTokenAdmin(TokenColumns, ReadOnlyAdmin):
    list_display = ["hint", "name", "company", "membership", "rights", "expires_at", "working"]
    list_select_related = ["membership__user", "membership__agent", "membership__intermediary"]
    search_fields = ["hint", "name", "membership__user__username", "membership__agent__name"]
    fields = ["hint", "name", "company", "membership", "rights", "issued_at", "expires_at", "revoked_at", "working"]
    actions_detail = ["revoke"]

    revoke = access_pages.RevokeTokenPage.as_action("revoke")

    def has_revoke_permission(self, request: HttpRequest, object_id: str) -> bool:
        token = self.get_object(request, object_id)
        return token is not None and token.in_force

    @admin.display(description=_("company"), ordering="membership__agent__name")
    def company(self, token: ApiToken) -> str:
        return token.membership.company.name
