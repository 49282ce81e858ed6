from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.http import HttpRequest, HttpResponse
from django.template.defaultfilters import linebreaksbr
from django.urls import reverse
from django.utils.http import content_disposition_header
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from unfold.contrib.filters.admin import ChoicesCheckboxFilter

from agents.admin.pages import OperationPage
from agents.authorisations import deadlines, senders
from agents.authorisations.models import Authorisation, CcpStatus, FileSender, Kind, ReceivedFile
from agents.authorisations.resources import AuthorisationFile, CcpStatusFile
from agents.authorisations.scopes import scopes_of
from agents.models import Agent
from common import audit, clock, typed_numbers
from common.admin import ActionPage, ReadOnlyAdmin
from common.imports.admin import ImportExportMixin
from common.mail import site_link


class CurrentFilter(admin.SimpleListFilter):
    title = _("period")
    parameter_name = "period"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, StrOrPromise]]:
        return [("current", _("Today or later"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(Q(valid_to=None) | Q(valid_to__gte=clock.today())) if self.value() else queryset


class RightAdmin(ImportExportMixin, ReadOnlyAdmin):
    list_display = fields = ["eic", "company", "scope", "level", "valid_from", "valid_to"]
    list_filter = ["scope", ("level", ChoicesCheckboxFilter), CurrentFilter]
    list_filter_submit = True
    search_fields = ["eic", "company_name"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        names = Agent.objects.filter(eic=OuterRef("eic")).values("name")
        return super().get_queryset(request).annotate(company_name=Subquery(names))

    @admin.display(description=_("company"), ordering="company_name")
    def company(self, right: Any) -> StrOrPromise:
        return right.company_name or _("Not in the register")


@admin.register(Authorisation)
class AuthorisationAdmin(RightAdmin):
    import_kind = AuthorisationFile


@admin.register(CcpStatus)
class CcpStatusAdmin(RightAdmin):
    import_kind = CcpStatusFile


class DownloadPage(ActionPage):
    title = _("Download")
    permission = "agents.view_receivedfile"
    icon = "download"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return self.perform(None)

    def perform(self, form: Any) -> HttpResponse:
        audit.record(self.user, "authorisation.file_downloaded", self.subject)
        headers = {"Content-Disposition": content_disposition_header(True, self.subject.name)}
        return HttpResponse(bytes(self.subject.content), content_type="application/octet-stream", headers=headers)


@admin.register(ReceivedFile)
class ReceivedFileAdmin(ReadOnlyAdmin):
    list_display = ["received_at", "name", "kind", "channel", "accepted", "summary"]
    fields = ["received_at", "name", "kind", "channel", "sender", "user", "accepted", "whole_outcome"]
    list_filter = ["kind", "channel", "accepted"]
    search_fields = ["name", "outcome"]
    list_before_template = "admin/authorisations/daily_lists.html"
    actions_detail = ["download"]
    download = DownloadPage.as_action()

    def get_queryset(self, request: HttpRequest) -> QuerySet[ReceivedFile]:
        return super().get_queryset(request).defer("content")

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"daily_lists": deadlines.daily_lists(), **(extra_context or {})})

    @admin.display(description=_("outcome"))
    def summary(self, received: ReceivedFile) -> str:
        return Truncator(received.outcome.partition("\n")[0]).chars(70)

    @admin.display(description=_("outcome"))
    def whole_outcome(self, received: ReceivedFile) -> str:
        return linebreaksbr(received.outcome)


def _scope_choices() -> list[tuple[str, str]]:
    return [(scope, f"{kind.label}: {scope}") for kind in Kind for scope in scopes_of(kind)]


class SenderForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=100)
    kind = forms.ChoiceField(label=_("Sends as"), choices=Kind.choices)
    scopes = forms.MultipleChoiceField(
        label=_("Speaks for"), choices=_scope_choices, widget=forms.CheckboxSelectMultiple
    )
    days = typed_numbers.IntegerField(label=_("Days until it expires"), initial=senders.DEFAULT_DAYS)


class AddSenderPage(OperationPage):
    title = _("Add a sender")
    permission = "agents.change_filesender"
    icon = "key"
    form_class = SenderForm
    effects = [
        _("You are shown a token once. Its holder can send lists, which take effect with no preview."),
        _("It can do nothing else, and can read nothing."),
    ]

    def operate(self, data: dict[str, Any]) -> HttpResponse:
        secret = senders.add_sender(self.user, **data)
        facts = [
            (_("post files to"), site_link(reverse(f"api:{data['kind']}"))),
            (_("send it as"), "Authorization: Token …"),
        ]
        return self.show_secret(_("token"), secret, facts)


class RevokeSenderPage(OperationPage):
    title = _("Revoke")
    permission = "agents.change_filesender"
    icon = "key_off"
    dangerous = True
    effects = [_("The token stops working at once, for good. The lists sent with it still hold.")]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        senders.revoke_sender(self.user, self.subject)
        return _("The token is revoked.")


@admin.register(FileSender)
class FileSenderAdmin(ReadOnlyAdmin):
    list_display = fields = ["name", "kind", "speaks_for", "hint", "expires_at", "revoked_at"]
    actions_list = ["add_sender"]
    actions_detail = ["revoke"]
    add_sender = AddSenderPage.as_action()
    revoke = RevokeSenderPage.as_action()

    @admin.display(description=_("speaks for"))
    def speaks_for(self, sender: FileSender) -> str:
        return ", ".join(sender.scopes)
