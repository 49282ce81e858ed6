from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.db.models import F, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock
from common.admin import AuditedAdmin, ReadOnlyAdmin
from reporting.surveillance import evidence, examination, links, queue, thresholds
from reporting.surveillance.forms import LinkForm
from reporting.surveillance.models import (
    AgentLink,
    Detector,
    Examination,
    SupervisionEntry,
    SurveillanceAlert,
    Thresholds,
)
from reporting.surveillance.pages import AlertPage, SetThresholdsPage


class SupervisionOnly:
    def get_object(self: Any, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        # Some of Django's pages look for the record before they check the role, which tells whether it exists.
        if not self.has_view_permission(request):
            raise PermissionDenied
        return super().get_object(request, *args, **kwargs)  # type: ignore[misc]


class StateFilter(admin.SimpleListFilter):
    title = _("state")
    parameter_name = "state"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, StrOrPromise]]:
        return [("waiting", _("Waiting")), ("settled", _("In a case, or dismissed"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        waiting = queue.waiting().values("pk")
        chosen = {"waiting": queryset.filter(pk__in=waiting), "settled": queryset.exclude(pk__in=waiting)}
        return chosen.get(self.value() or "", queryset)


@admin.register(SurveillanceAlert)
class SurveillanceAlertAdmin(SupervisionOnly, ReadOnlyAdmin):
    list_display = ["__str__", "at", "code", "summary", "state"]
    list_filter = [StateFilter, "detector"]
    list_select_related = ["contract", "outcome"]
    search_fields = ["contract__code", "agent__name", "agent__eic", "other_agent__name", "other_agent__eic"]
    date_hierarchy = "day"
    list_before_template = "admin/reporting/surveillance/backlog.html"

    def get_ordering(self, request: HttpRequest) -> list[Any]:
        return [F("outcome__pk").desc(nulls_first=True), "-at"]

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        backlog = {"backlog": examination.unexamined(), "failed": Examination.objects.exclude(failure="")}
        return super().changelist_view(request, backlog)

    def change_view(self, request: HttpRequest, object_id: str, *args: Any, **kwargs: Any) -> Any:
        return AlertPage.as_view()(request, model_admin=self, object_id=object_id)

    @admin.display(description=_("contract"), ordering="contract__code")
    def code(self, alert: SurveillanceAlert) -> str:
        return alert.contract.code

    @admin.display(description=_("what happened"))
    def summary(self, alert: SurveillanceAlert) -> str:
        return evidence.summary(alert)

    @admin.display(description=_("state"))
    def state(self, alert: SurveillanceAlert) -> StrOrPromise:
        if not hasattr(alert, "outcome"):
            return _("Waiting")
        return _("In a case") if alert.outcome.case_id else _("Dismissed")


@admin.register(Thresholds)
class ThresholdsAdmin(SupervisionOnly, ReadOnlyAdmin):
    list_display = ["effective_from", "reason", "set_by", "set_at"]
    list_select_related = ["set_by"]
    ordering = ["-effective_from", "-id"]
    fieldsets: Any = [
        (None, {"fields": list_display}),
        *((detector.label, {"fields": Thresholds.names_for(detector)}) for detector in Detector),
    ]
    list_before_template = "admin/reporting/surveillance/thresholds_in_force.html"
    actions_list = ["set"]
    set = SetThresholdsPage.as_action()

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        current = thresholds.in_force(clock.today())
        groups = [(detector.label, current.labelled(detector)) for detector in Detector]
        return super().changelist_view(request, {"groups": groups, "are_defaults": current.pk is None})


@admin.register(AgentLink)
class AgentLinkAdmin(SupervisionOnly, AuditedAdmin):
    form = LinkForm
    list_display = ["__str__", "ground", "valid_from", "valid_until"]
    list_select_related = ["first", "second"]
    search_fields = ["first__name", "first__eic", "second__name", "second__eic", "ground"]
    ordering = ["-valid_from"]

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def save_model(self, request: Any, obj: Any, form: Any, change: bool) -> None:
        links.save_link(request.user, obj)


@admin.register(SupervisionEntry)
class SupervisionEntryAdmin(SupervisionOnly, ReadOnlyAdmin):
    list_display = ["at", "actor", "action", "subject_name"]
    list_filter = ["action"]
    list_select_related = ["user"]
    search_fields = ["action", "subject_name", "user__username", "details"]
    ordering = ["-id"]
    fields = ["at", "actor", "action", "subject_type", "subject_id", "subject_name", "details", "hash"]

    @admin.display(description=_("user"))
    def actor(self, entry: SupervisionEntry) -> str:
        return str(entry.user or _("The system"))
