"""The staff pages of instruments, their thresholds and added families."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock
from common.admin import ActionPage, ReadOnlyAdmin
from common.templatetags.figures import figure
from products.instruments.models import AddedFamily, Instrument, ThresholdSet
from products.instruments.thresholds import Thresholds
from trading.admin.order_facts import open_order_facts
from trading.instruments import forms, register, suspension, terms
from trading.instruments.hours import extend_hours
from trading.instruments.interest import include

ORDERS_GO = _("Every order in its book is withdrawn, and its owner told. Trades stand.")
ALL_ARE_TOLD = _("Every agent is sent a notice with the reason.")


class IncludePage(ActionPage):
    title = _("Include an instrument")
    icon = "add"
    permission = "products.add_instrument"
    form_class = forms.IncludeForm
    effects = [_("It gets an order book at once, with its family's thresholds and filters.")]

    def perform(self, form: forms.IncludeForm) -> StrOrPromise:
        return _("%s is included.") % include(self.user, **form.cleaned_data)


class ExtendHoursPage(ActionPage):
    title = _("Extend the hours")
    icon = "more_time"
    permission = "products.change_instrument"
    form_class = forms.HoursForm
    effects = [
        _("For that day only, in all the segment's instruments and any that are included later."),
        _("A session that has closed cannot be reopened."),
        ALL_ARE_TOLD,
    ]

    def perform(self, form: forms.HoursForm) -> StrOrPromise:
        extend_hours(self.user, **form.cleaned_data)
        return _("The hours are extended, and the market told.")


class SuspendPage(ActionPage):
    title = _("Suspend")
    icon = "pause"
    permission = "products.change_instrument"
    form_class = forms.ReasonForm
    dangerous = True
    effects = [_("It cannot be traded until you lift the suspension."), ORDERS_GO, ALL_ARE_TOLD]

    def get_facts(self) -> list[tuple[StrOrPromise, object]]:
        return open_order_facts(contract__venue=self.subject.venue, contract__code=self.subject.code)

    def perform(self, form: forms.ReasonForm) -> StrOrPromise:
        return _("Suspended. Orders withdrawn: %s.") % suspension.suspend(self.user, self.subject, **form.cleaned_data)


class ReinstatePage(ActionPage):
    title = _("Lift the suspension")
    icon = "play_arrow"
    permission = "products.change_instrument"
    form_class = forms.ReasonForm
    effects = [_("It can be traded again at once, from an empty book."), ALL_ARE_TOLD]

    def perform(self, form: forms.ReasonForm) -> StrOrPromise:
        suspension.reinstate(self.user, self.subject, **form.cleaned_data)
        return _("The suspension is lifted.")


class ExcludePage(SuspendPage):
    title = _("Exclude")
    icon = "block"
    effects = [_("It can never be traded again. This cannot be undone."), ORDERS_GO, ALL_ARE_TOLD]

    def perform(self, form: forms.ReasonForm) -> StrOrPromise:
        return _("Excluded. Orders withdrawn: %s.") % suspension.exclude(self.user, self.subject, **form.cleaned_data)


class SetThresholdsPage(ActionPage):
    title = _("Set thresholds")
    icon = "add"
    permission = "products.add_thresholdset"
    form_class = forms.ThresholdsForm
    effects = [
        _("From that day these replace the whole of the last set for that family or instrument. Today means at once."),
        _("An instrument's empty figures come from its family. With neither, it is illiquid and unfiltered."),
        _("The filters apply to new and modified orders. Those in the book stay."),
        ALL_ARE_TOLD,
    ]

    def get_initial(self) -> dict[str, Any]:
        """From a set's own page, its figures, so that changing one keeps the rest."""
        if self.subject is None:
            return {}
        figures = {name: getattr(self.subject, name) for name in Thresholds._fields}
        return figures | {"name": self.subject.code or self.subject.family}

    def get_success_url(self) -> str:
        return reverse("admin:products_thresholdset_changelist")

    def perform(self, form: forms.ThresholdsForm) -> StrOrPromise:
        figures = {name: form.cleaned_data.pop(name) for name in Thresholds._fields}
        terms.set_thresholds(self.user, figures=figures, **form.cleaned_data)
        return _("The thresholds are set, and the market told.")


class ReviseThresholdsPage(SetThresholdsPage):
    title = _("Revise")
    icon = "edit"


class AddFamilyPage(ActionPage):
    title = _("Add a family")
    icon = "add"
    permission = "products.add_addedfamily"
    form_class = forms.FamilyForm
    effects = [
        _("Participants can ask for any of its periods, as for a contract of the annex, and are told so."),
        _("Its terms can never be changed, because trades rest on them."),
    ]

    def perform(self, form: forms.FamilyForm) -> StrOrPromise:
        return _("%s is added.") % terms.add_family(self.user, AddedFamily(**form.cleaned_data))


@admin.register(Instrument)
class InstrumentAdmin(ReadOnlyAdmin):
    list_display = ["code", "status", "delivery", "size", "liquid", "included_on"]
    fields = ["code", "status", "status_since", "reason", "delivery", "size", "liquid", "included_on"]
    list_filter = ["status", "family"]
    search_fields = ["code"]
    ordering = ["-included_on", "code"]
    actions_list = ["include", "extend_hours"]
    actions_detail = ["suspend", "reinstate", "exclude_from_trading"]
    include = IncludePage.as_action()
    extend_hours = ExtendHoursPage.as_action()
    suspend = SuspendPage.as_action("suspend")
    reinstate = ReinstatePage.as_action("reinstate")
    exclude_from_trading = ExcludePage.as_action("exclude")

    def has_suspend_permission(self, request: HttpRequest, object_id: str) -> bool:
        return Instrument.objects.filter(pk=object_id, status=Instrument.Status.ACTIVE).exists()

    def has_reinstate_permission(self, request: HttpRequest, object_id: str) -> bool:
        return Instrument.objects.filter(pk=object_id, status=Instrument.Status.SUSPENDED).exists()

    def has_exclude_permission(self, request: HttpRequest, object_id: str) -> bool:
        return Instrument.objects.filter(pk=object_id).exclude(status=Instrument.Status.EXCLUDED).exists()

    @admin.display(description=_("delivery"))
    def delivery(self, instrument: Instrument) -> str:
        listing = register.entry_of(instrument, clock.today()).listing
        return f"{listing.first_delivery} – {listing.last_delivery}, {AddedFamily.SETTLEMENTS[listing.settlement]}"

    @admin.display(description=_("one unit"))
    def size(self, instrument: Instrument) -> str:
        listing = register.entry_of(instrument, clock.today()).listing
        return f"1 {listing.unit} = {figure(listing.volume_mwh)} MWh"

    @admin.display(description=_("liquid today"), boolean=True)
    def liquid(self, instrument: Instrument) -> bool:
        return register.entry_of(instrument, clock.today()).thresholds.liquid


@admin.register(ThresholdSet)
class ThresholdSetAdmin(ReadOnlyAdmin):
    list_display = ["scope", "effective_from", "liquid", "pre_trade_lis", "post_trade_lis", "ssti", "position_limit"]
    fields = ["scope", "effective_from", *Thresholds._fields, "reason", "entered_at"]
    search_fields = ["family", "code"]
    ordering = ["family", "code", "-effective_from", "-id"]
    actions_list = ["issue"]
    actions_detail = ["revise"]
    issue = SetThresholdsPage.as_action()
    revise = ReviseThresholdsPage.as_action()

    @admin.display(description=_("family or instrument"))
    def scope(self, row: ThresholdSet) -> str:
        return row.code or row.family


@admin.register(AddedFamily)
class AddedFamilyAdmin(ReadOnlyAdmin):
    list_display = fields = ["name", "commodity", "place", "settlement", "profile", "tick", "max_quantity"]
    ordering = ["name"]
    actions_list = ["issue"]
    issue = AddFamilyPage.as_action()
