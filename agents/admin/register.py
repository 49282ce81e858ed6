from typing import Any

from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from unfold.decorators import display

from agents.admin import access_pages, register_pages
from agents.admin.access import MembershipInline
from agents.admission import held_segments
from agents.changes import pages as data_pages
from agents.changes.models import Contact
from agents.changes.record import INVOICING_ADDRESS, shown
from agents.countries import country_name
from agents.details import AgentDetails
from agents.models import Agent, Portfolio, SegmentAdmission
from agents.privacy import pages as privacy_pages
from agents.resources import AgentResource
from agents.withdrawal import pages as withdrawal_pages
from common.admin import ReadOnlyAdmin, ReadOnlyInline
from common.imports.admin import ImportExportMixin
from products.switching.running import running_segments


class SegmentInline(ReadOnlyInline):
    model = SegmentAdmission
    fields = readonly_fields = ["segment_name", "admitted_on", "withdrawn_on"]

    @admin.display(description=_("segment"))
    def segment_name(self, place: SegmentAdmission) -> str:
        return str(place) if place.admitted_on else _("%s (asked for)") % place


class PortfolioInline(ReadOnlyInline):
    model = Portfolio
    fields = ["name"]
    ordering = ["pk"]


class ContactInline(ReadOnlyInline):
    model = Contact
    fields = ["purpose", "name", "email", "phone"]


@admin.register(Agent)
class AgentAdmin(ImportExportMixin, ReadOnlyAdmin):
    import_kind = AgentResource
    list_display = ["company", "eic", "vat_id", "country", "standing", "segment_list"]
    list_display_links = None
    list_filter = ["status", "segments__segment", "country"]
    ordering = ["name"]
    search_fields = ["name", "eic", "vat_id", "town"]
    fieldsets = [
        (None, {"fields": ["company", "status", "eic", "vat_id", "lei", "acer_code", "email", "language"]}),
        (_("Registered address"), {"fields": ["address", "postcode", "town", "province", "country_in_full"]}),
        (_("Invoicing"), {"fields": ["invoices_go_to", "invoicing_email", "bank_account"]}),
    ]
    inlines = [SegmentInline, ContactInline, PortfolioInline, MembershipInline]
    actions_list = ["register"]
    actions_detail = [
        "admit",
        "add_user",
        {
            "title": _("More"),
            "items": [
                "change_details",
                "edit_data",
                "change_iban",
                "open_portfolio",
                "withdraw",
                "export_personal_data",
            ],
        },
    ]

    register = register_pages.RegisterPage.as_action()
    admit = register_pages.AdmitPage.as_action("further_segment")
    change_details = register_pages.DetailsPage.as_action()
    edit_data = data_pages.EditPage.as_action()
    change_iban = data_pages.IbanPage.as_action()
    export_personal_data = privacy_pages.ExportPage.as_action()
    withdraw = withdrawal_pages.EnterPage.as_action("admitted")
    add_user = access_pages.AddUserPage.as_action("admitted")
    open_portfolio = register_pages.PortfolioPage.as_action("admitted")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Agent]:
        return super().get_queryset(request).prefetch_related("segments")

    def get_fieldsets(self, request: HttpRequest, obj: Agent | None = None) -> Any:
        history = [(_("History"), {"fields": ["changes"]})] if request.user.has_perm("agents.view_datachange") else []
        return [*self.fieldsets, *history]

    def get_inlines(self, request: HttpRequest, obj: Agent | None) -> list[Any]:
        return self.inlines if obj and obj.status != Agent.Status.APPLICANT else [SegmentInline]

    def has_further_segment_permission(self, request: HttpRequest, object_id: str) -> bool:
        agent = self.get_object(request, object_id)
        return agent is not None and not held_segments(agent).issuperset(running_segments())

    def has_admitted_permission(self, request: HttpRequest, object_id: str) -> bool:
        agent = self.get_object(request, object_id)
        return agent is not None and agent.status == Agent.Status.ADMITTED

    @display(
        description=_("status"),
        ordering="status",
        label={"admitted": "success", "applicant": "info", "incomplete": "warning"},
    )
    def standing(self, agent: Agent) -> tuple[str, StrOrPromise]:
        if agent.status == Agent.Status.APPLICANT and AgentDetails.of(agent).missing():
            return "incomplete", _("Applicant, details missing")
        return agent.status, agent.get_status_display()

    @admin.display(description=_("legal name"), ordering="name")
    def company(self, agent: Agent) -> str:
        page = reverse("staff:agent", args=[agent.pk])
        return format_html('<a class="staff-link" href="{}">{}</a>', page, agent.name)

    @admin.display(description=_("segments"))
    def segment_list(self, agent: Agent) -> str:
        return ", ".join(sorted(held_segments(agent))) or "–"

    @admin.display(description=_("country"))
    def country_in_full(self, agent: Agent) -> str:
        return country_name(agent.country) or "–"

    @admin.display(description=_("invoicing address"))
    def invoices_go_to(self, agent: Agent) -> StrOrPromise:
        parts = [getattr(agent, name) for name in INVOICING_ADDRESS]
        return ", ".join(filter(None, parts)) or _("The registered address")

    @admin.display(description=_("IBAN"))
    def bank_account(self, agent: Agent) -> str:
        return shown("iban", agent.iban)

    @admin.display(description=_("changes of data"))
    def changes(self, agent: Agent) -> str:
        url = f"{reverse('admin:agents_datachange_changelist')}?agent__id__exact={agent.pk}"
        return format_html(
            '<a class="text-link" href="{}">{}</a>', url, _("Show all (%d)") % agent.data_changes.count()
        )
