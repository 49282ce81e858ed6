"""Representatives and brokers, with their users, documents and powers."""

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin import intermediary_pages as pages
from agents.admin.access import MembershipInline
from agents.models import Intermediary, Power
from agents.representation.models import SupportingDocument
from common.admin import ReadOnlyAdmin, ReadOnlyInline


def _link(route: str, key: int, text: object) -> str:
    return format_html('<a class="text-link" href="{}">{}</a>', reverse(route, args=[key]), text)


class PowerColumns:
    @admin.display(description=_("status"))
    def status(self, power: Power) -> StrOrPromise:
        return power.state.label

    @admin.display(description=_("power of attorney"))
    def file(self, power: Power) -> str:
        return _link("admin:agents_power_document", power.pk, power.document) if power.document else "–"


class PowerInline(PowerColumns, ReadOnlyInline):
    model = Power
    fields = readonly_fields = ["link", "valid_from", "valid_until", "status", "file"]

    @admin.display(description=_("given by"))
    def link(self, power: Power) -> str:
        return _link("admin:agents_power_change", power.pk, power.agent)


class DocumentInline(ReadOnlyInline):
    model = SupportingDocument
    fields = readonly_fields = ["title", "file"]

    def has_view_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return request.user.has_perm(pages.READ_DOCUMENTS)

    @admin.display(description=_("file"))
    def file(self, filed: SupportingDocument) -> str:
        return _link("admin:agents_intermediary_document", filed.pk, filed.document)


@admin.register(Intermediary)
class IntermediaryAdmin(ReadOnlyAdmin):
    list_display = fields = ["name", "eic", "kind", "email"]
    list_filter = ["kind"]
    search_fields = ["name", "eic"]
    inlines = [PowerInline, MembershipInline, DocumentInline]
    custom_urls = [("documents/<int:number>/", "agents_intermediary_document", pages.SupportingDownload.as_view())]
    actions_list = ["add_entity", "add_representing_agent", "add_broker"]
    actions_detail = ["grant_power", "add_user", "appoint", "file_document"]

    add_entity = pages.AddEntityPage.as_action()
    add_representing_agent = pages.AddRepresentingAgentPage.as_action()
    add_broker = pages.AddBrokerPage.as_action()
    grant_power = pages.GrantPowerPage.as_action()
    add_user = pages.AddIntermediaryUserPage.as_action("own_users")
    appoint = pages.AppointPage.as_action("agents_users")
    file_document = pages.FileDocumentPage.as_action()

    def has_agents_users_permission(self, request: HttpRequest, object_id: str) -> bool:
        company = self.get_object(request, object_id)
        return company is not None and company.agent_id is not None

    def has_own_users_permission(self, request: HttpRequest, object_id: str) -> bool:
        return not self.has_agents_users_permission(request, object_id)


@admin.register(Power)
class PowerAdmin(PowerColumns, ReadOnlyAdmin):
    list_display = ["agent", "intermediary", "valid_from", "valid_until", "revoked_at", "status"]
    fields = [*list_display, "file"]
    list_filter = ["intermediary__kind"]
    list_select_related = ["agent", "intermediary__agent"]
    search_fields = ["agent__name", "agent__eic", "intermediary__name"]
    ordering = ["-pk"]
    custom_urls = [("<int:object_id>/document/", "agents_power_document", pages.PowerDownload.as_view())]
    actions_detail = ["revoke"]

    revoke = pages.RevokePowerPage.as_action("revoke")

    def has_revoke_permission(self, request: HttpRequest, object_id: str) -> bool:
        power = self.get_object(request, object_id)
        return power is not None and power.revocable
