from typing import Any

from django.contrib import admin
from django.db.models import Exists, OuterRef, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_otp.plugins.otp_static.admin import StaticDevice
from django_otp.plugins.otp_totp.admin import TOTPDevice
from django_stubs_ext import StrOrPromise

from agents.certificates.admin import CertificateInline, IssuePage
from agents.sign_in import authenticator, lockout
from agents.sign_in.custody import is_in_custody_of
from agents.sign_in.models import SignInAccount
from common.admin import ActionPage, ReadOnlyAdmin

# The library's own pages show each device's key.
admin.site.unregister([StaticDevice, TOTPDevice])


class UnlockPage(ActionPage):
    title = _("Unlock")
    permission = "agents.change_signinaccount"
    icon = "lock_open"
    effects = [_("The user's wrong passwords and codes are forgotten, and the user can try again at once.")]

    def perform(self, form: Any) -> StrOrPromise:
        lockout.unlock(self.user, self.subject)
        return _("%s is unlocked.") % self.subject


class ResetAuthenticatorPage(ActionPage):
    title = _("Reset the authenticator")
    permission = "agents.change_signinaccount"
    icon = "phonelink_erase"
    dangerous = True
    effects = [
        _("The app and the recovery codes stop working, and the sessions that they opened end."),
        _("The password alone then lets someone in, or set up a new app. Make sure who is asking."),
        _("The user is told by mail."),
    ]

    def perform(self, form: Any) -> StrOrPromise:
        authenticator.reset(self.user, self.subject)
        return _("The authenticator of %s is removed.") % self.subject


class LockedFilter(admin.SimpleListFilter):
    title = _("lockout")
    parameter_name = "locked"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, StrOrPromise]]:
        return [("yes", _("Locked out"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(is_locked=True) if self.value() else queryset


@admin.register(SignInAccount)
class SignInAccountAdmin(ReadOnlyAdmin):
    list_display = ["username", "email", "works_for", "has_authenticator", "state", "last_login"]
    fields = ["username", "first_name", "last_name", "email", "works_for", "has_authenticator", "state", "last_login"]
    list_filter = [LockedFilter, "is_staff", "is_active"]
    search_fields = ["username", "first_name", "last_name", "email"]
    ordering = ["username"]
    inlines = [CertificateInline]
    actions_detail = ["unlock", "reset_authenticator", "issue_certificate"]

    unlock = UnlockPage.as_action("custody")
    reset_authenticator = ResetAuthenticatorPage.as_action("custody", "enrolled")
    issue_certificate = IssuePage.as_action("custody")

    def get_queryset(self, request: HttpRequest) -> QuerySet[SignInAccount]:
        people = super().get_queryset(request).prefetch_related("memberships__agent", "memberships__intermediary")
        return people.annotate(
            is_enrolled=Exists(TOTPDevice.objects.filter(user=OuterRef("pk"))),
            is_locked=Exists(lockout.locked_usernames().filter(username=OuterRef("username"))),
        )

    def has_custody_permission(self, request: Any, object_id: str) -> bool:
        person = self.get_object(request, object_id)
        return person is not None and is_in_custody_of(request.user, person)

    def has_enrolled_permission(self, request: HttpRequest, object_id: str) -> bool:
        return getattr(self.get_object(request, object_id), "is_enrolled", False)

    @admin.display(description=_("works for"))
    def works_for(self, person: SignInAccount) -> StrOrPromise:
        companies = ", ".join(str(membership.company) for membership in person.memberships.all())
        return _("The operator") if person.is_staff else companies or "–"

    @admin.display(description=_("authenticator"), boolean=True)
    def has_authenticator(self, person: Any) -> bool:
        return person.is_enrolled

    @admin.display(description=_("state"))
    def state(self, person: Any) -> StrOrPromise:
        if not person.is_active:
            return _("Switched off")
        return _("Locked out") if person.is_locked else pgettext_lazy("sign-in is not locked", "Open")
