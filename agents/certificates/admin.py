from base64 import b64encode
from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from agents.certificates import issuing
from agents.certificates.expiry import due_for_renewal
from agents.certificates.models import ClientCertificate
from agents.certificates.revocation import revoke
from common import typed_numbers
from common.admin import ReadOnlyAdmin, ReadOnlyInline
from common.models import User


class IssueForm(forms.Form):
    days = typed_numbers.IntegerField(
        label=_("Valid for (days)"), initial=issuing.USUAL_DAYS, min_value=1, max_value=issuing.MOST_DAYS
    )
    signing_request = forms.CharField(
        label=_("Signing request"),
        help_text=_("Paste the holder's CSR, so that the key never leaves the holder. Leave it empty to make a key."),
        widget=forms.Textarea,
        max_length=16_000,
        required=False,
    )


class ChooseHolderForm(IssueForm):
    person = forms.ModelChoiceField(User.objects.filter(is_active=True).order_by("username"), label=_("Holder"))
    field_order = ["person"]


class IssuePage(OperationPage):
    title = _("Issue a certificate")
    permission = "agents.change_clientcertificate"
    icon = "verified_user"
    effects = [
        _("Whoever has the certificate and its key can sign in as the holder, with no password."),
        _("You are offered the file once. The holder is told by mail."),
    ]

    def get_form_class(self) -> type[forms.BaseForm]:
        return IssueForm if self.subject else ChooseHolderForm

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        return self.hand_over(issuing.issue(self.user, data.pop("person", self.subject), **data))

    def hand_over(self, handover: issuing.Handover) -> HttpResponse:
        """The file travels inside this one response, so there is nothing to fetch a second time."""
        context = self.get_context_data(handover=handover, encoded=b64encode(handover.content).decode())
        return TemplateResponse(self.request, "admin/certificates/handover.html", context)


class RenewPage(IssuePage):
    title = _("Renew")
    icon = "autorenew"
    effects = [
        _("A new certificate is issued, and you are offered its file once."),
        _("This one works until it expires, or until the holder first signs in with the new one."),
    ]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("holder"), self.subject.user), (_("expires at"), self.subject.expires_at)]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        return self.hand_over(issuing.renew(self.user, self.subject, **data))


class RevokeForm(forms.Form):
    reason = forms.ChoiceField(label=_("Reason"), choices=ClientCertificate.Reason.choices, widget=forms.RadioSelect)


class RevokePage(OperationPage):
    title = _("Revoke")
    permission = "agents.change_clientcertificate"
    icon = "block"
    dangerous = True
    form_class = RevokeForm
    effects = [
        _("The certificate stops working for good, and the sessions that it opened end at once."),
        _("The holder's password and API tokens still work. To stop those too, take away the user's roles."),
    ]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return [(_("holder"), self.subject.user)]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        revoke(self.user, self.subject, data["reason"])
        return _("The certificate of %s is revoked.") % self.subject.user


class DueFilter(admin.SimpleListFilter):
    title = _("renewal")
    parameter_name = "due"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, StrOrPromise]]:
        return [("yes", _("Due for renewal"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(pk__in=due_for_renewal()) if self.value() else queryset


class CertificateInline(ReadOnlyInline):
    model = ClientCertificate
    fields = readonly_fields = ["serial", "status", "expires_at", "last_used_at"]
    show_change_link = True
    hide_title = False


@admin.register(ClientCertificate)
class CertificateAdmin(ReadOnlyAdmin):
    list_display = ["user", "serial", "status", "expires_at", "last_used_at"]
    fields = [*list_display, "issued_at", "fingerprint", "renews", "revoked_at", "reason"]
    list_filter = [DueFilter, ("revoked_at", admin.EmptyFieldListFilter)]
    list_select_related = ["user"]
    search_fields = ["user__username", "user__email", "serial"]
    ordering = ["-pk"]
    actions_list = ["issue"]
    actions_detail = ["renew", "revoke"]

    issue = IssuePage.as_action()
    renew = RenewPage.as_action("unrevoked")
    revoke = RevokePage.as_action("unrevoked")

    def has_unrevoked_permission(self, request: HttpRequest, object_id: str) -> bool:
        certificate = self.get_object(request, object_id)
        return certificate is not None and certificate.revoked_at is None
