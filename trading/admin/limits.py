"""The CCP's limits, the queue of requests to widen them, and agents' own notice limits."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.formats import localize
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise
from unfold.decorators import display

from common import clock
from common.admin import ActionPage, ReadOnlyAdmin, ReadOnlyInline
from common.imports.admin import ImportExportMixin
from trading import widening
from trading.limit_forms import LimitPriceField
from trading.models import CcpLimit, NoticeLimit, Widening, WideningRequest
from trading.resources import CcpLimitResource

Facts = list[tuple[StrOrPromise, object]]
Status = WideningRequest.Status


def _range_in_force(limit: CcpLimit) -> str:
    return "{} – {}".format(*map(localize, widening.range_in_force(limit)))


class WideningForm(forms.Form):
    min_price = LimitPriceField(label=_("Lowest price (€/MWh)"))
    max_price = LimitPriceField(label=_("Highest price (€/MWh)"))
    agreement = forms.CharField(
        label=_("Agreement with the CCP"), max_length=300, help_text=_("How and when. Agents do not see this.")
    )


class WidenPage(ActionPage):
    title = submit_label = _("Widen")
    permission = "trading.widen_ccplimit"
    icon = "open_in_full"
    form_class = WideningForm
    effects = [
        _("Every agent gets a message with the new range."),
        _("The range holds at once, until today's close. It cannot be narrowed again."),
    ]

    def get_initial(self) -> dict[str, Any]:
        return dict(zip(("min_price", "max_price"), widening.range_in_force(self.subject), strict=True))

    def get_facts(self) -> Facts:
        return [(_("Contract"), self.subject.contract), (_("Range in force"), _range_in_force(self.subject))]

    def perform(self, form: WideningForm) -> StrOrPromise:
        widening.widen(self.user, self.subject, **form.cleaned_data)
        return _("The limits are widened, and the market has been told.")


class GrantPage(WidenPage):
    title = submit_label = _("Grant")
    icon = "check"

    def get_initial(self) -> dict[str, Any]:
        return {"min_price": self.subject.min_price, "max_price": self.subject.max_price}

    def get_facts(self) -> Facts:
        request = self.subject
        return [(_("Reason"), request.reason), (_("Range in force"), _range_in_force(request.limit))]

    def perform(self, form: WideningForm) -> StrOrPromise:
        widening.grant(self.user, self.subject, **form.cleaned_data)
        return _("The request is granted, and the agent has been told.")


class DeclineForm(forms.Form):
    answer = forms.CharField(label=_("Answer to the agent"), max_length=300)


class DeclinePage(ActionPage):
    title = submit_label = _("Decline")
    permission = "trading.widen_ccplimit"
    icon = "close"
    form_class = DeclineForm
    effects = [_("The limits stay as they are, and the agent gets your answer.")]

    def perform(self, form: DeclineForm) -> StrOrPromise:
        widening.decline(self.user, self.subject, form.cleaned_data["answer"])
        return _("The request is declined, and the agent has been told.")


class WideningInline(ReadOnlyInline):
    model = Widening
    fields = ["made_at", "min_price", "max_price", "agreement", "made_by"]


@admin.register(CcpLimit)
class CcpLimitAdmin(ImportExportMixin, ReadOnlyAdmin):
    import_kind = CcpLimitResource
    list_display = ["contract", "day", "min_price", "max_price", "max_quantity", "range_in_force"]
    fields = ["contract", "day", "min_price", "max_price", "max_quantity", "range_in_force"]
    list_filter = ["contract__family"]
    search_fields = ["contract__code"]
    search_help_text = _("Contract")
    date_hierarchy = "day"
    ordering = ["-day", "contract__code"]
    inlines = [WideningInline]
    actions_detail = ["widen"]
    widen = WidenPage.as_action("current")

    def get_queryset(self, request: HttpRequest) -> QuerySet[CcpLimit]:
        return super().get_queryset(request).select_related("contract").prefetch_related("widenings")

    def has_current_permission(self, request: HttpRequest, object_id: str) -> bool:
        limit = self.get_object(request, object_id)
        return limit is not None and limit.day == clock.today()

    @admin.display(description=_("range in force"))
    def range_in_force(self, limit: CcpLimit) -> str:
        return _range_in_force(limit)


@admin.register(WideningRequest)
class WideningRequestAdmin(ReadOnlyAdmin):
    list_display = ["asked_at", "agent", "limit", "min_price", "max_price", "reason", "state"]
    list_filter = ["status"]
    list_select_related = ["agent", "limit__contract"]
    # Pending sorts last of the three, so descending puts the queue on top.
    ordering = ["-status", "-asked_at"]
    actions_detail = ["grant", "decline"]
    grant = GrantPage.as_action("pending")
    decline = DeclinePage.as_action("pending")

    def has_pending_permission(self, request: HttpRequest, object_id: str) -> bool:
        asked = self.get_object(request, object_id)
        return asked is not None and asked.status == Status.PENDING

    @display(description=_("status"), label={Status.PENDING: "warning", Status.GRANTED: "success"})
    def state(self, asked: WideningRequest) -> tuple[str, str]:
        return asked.status, asked.get_status_display()


@admin.register(NoticeLimit)
class NoticeLimitAdmin(ReadOnlyAdmin):
    list_display = ["agent", "product_type", "effective_from", "min_price", "max_price", "max_quantity", "set_at"]
    list_select_related = ["agent"]
    search_fields = ["agent__name"]
    search_help_text = _("Agent")
    ordering = ["-pk"]
