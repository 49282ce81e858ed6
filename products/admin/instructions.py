"""Staff pages for horizons, extended dailies and limits."""

from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.urls import reverse
from django.utils.formats import number_format
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock
from common.admin import ActionPage, ReadOnlyAdmin
from products import instructions
from products.admin import forms
from products.catalogue import catalogue
from products.models import ExtendedDay, HorizonChange, LimitChange
from products.switching.running import running_products, running_venues
from products.venues import get_venue


class WithdrawPage(ActionPage):
    title = _("Withdraw")
    icon = "undo"
    dangerous = True
    form_class = forms.ReasonForm
    effects = [_("The change is removed and will not take effect. The audit trail keeps a record of it.")]

    @classmethod
    def for_model(cls, name: str) -> Any:
        page: Any = type(cls.__name__, (cls,), {"permission": f"products.delete_{name}"})
        return page.as_action("withdraw")

    def perform(self, form: forms.ReasonForm) -> StrOrPromise:
        instructions.withdraw(self.user, self.subject, **form.cleaned_data)
        return _("The change has been withdrawn.")

    def get_success_url(self) -> str:
        return reverse(f"admin:products_{self.subject._meta.model_name}_changelist")


class InstructionAdmin(ReadOnlyAdmin):
    ordering = ["-effective_from", "-id"]
    actions_list = ["issue"]
    actions_detail = ["withdraw"]

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.list_display

    def has_withdraw_permission(self, request: HttpRequest, object_id: str) -> bool:
        instruction = self.get_object(request, object_id)
        return instruction is not None and instructions.can_change(instruction.effective_from)

    @admin.display(description=_("venue"), ordering="venue")
    def venue_name(self, instruction: HorizonChange | ExtendedDay | LimitChange) -> str:
        return get_venue(instruction.venue).name

    @admin.display(description=_("product"), ordering="product")
    def product_name(self, instruction: ExtendedDay | LimitChange) -> StrOrPromise:
        return forms.product_names(get_venue(instruction.venue)).get(
            instruction.product, instruction.product or _("All")
        )


class HorizonPage(ActionPage):
    title = _("Change a horizon")
    icon = "add"
    permission = "products.add_horizonchange"
    form_class = forms.HorizonForm
    effects = [
        _("From that day, the product's contracts are listed this long before their delivery starts."),
        _("A contract that is already listed stays listed, even if the horizon becomes shorter."),
    ]

    def perform(self, form: forms.HorizonForm) -> StrOrPromise:
        instructions.set_horizon(self.user, *form.cleaned_data.pop("product"), **form.cleaned_data)
        return _("The new horizon has been recorded.")


@admin.register(HorizonChange)
class HorizonChangeAdmin(InstructionAdmin):
    list_display = ["effective_from", "venue_name", "horizon", "reason"]
    list_after_template = "products/horizons.html"
    issue = HorizonPage.as_action()
    withdraw = WithdrawPage.for_model("horizonchange")

    @admin.display(description=_("listed ahead"), ordering="series")
    def horizon(self, change: HorizonChange) -> str:
        for product, series in get_venue(change.venue).all_series():
            if series.key == change.series:
                return f"{forms.series_name(product, series)}: {forms.horizon_text(change.ahead, product.unit)}"
        return f"{change.series}: {change.ahead}"

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        today = clock.today()
        horizons = [
            (
                venue.name,
                forms.series_name(product, series),
                forms.horizon_text(series.ahead, product.unit),
                forms.horizon_text(catalogue(venue.code).windows.ahead_on(series, today), product.unit),
            )
            for venue in running_venues()
            for product in running_products(venue)
            for series in product.series
            if not series.fixed
        ]
        return super().changelist_view(request, {"horizons": horizons})


class ExtensionPage(ActionPage):
    title = _("Extend a daily")
    icon = "add"
    permission = "products.add_extendedday"
    form_class = forms.ExtensionForm
    effects = [_("The daily for this one gas day is listed earlier than usual. Its last trading day stays the same.")]

    def perform(self, form: forms.ExtensionForm) -> StrOrPromise:
        venue, product = form.cleaned_data.pop("product")
        instructions.extend_daily(self.user, venue, product=product, **form.cleaned_data)
        return _("The daily has been extended.")


@admin.register(ExtendedDay)
class ExtendedDayAdmin(InstructionAdmin):
    list_display = ["gas_day", "venue_name", "product_name", "effective_from", "reason"]
    issue = ExtensionPage.as_action()
    withdraw = WithdrawPage.for_model("extendedday")


class LimitPage(ActionPage):
    title = _("Set a limit")
    icon = "add"
    permission = "products.add_limitchange"
    form_class = forms.LimitForm
    effects = [
        _("From that day, orders beyond the limit are refused. Confirming an order does not lift it."),
        _("It replaces every earlier value of that limit for the products chosen."),
    ]

    def perform(self, form: forms.LimitForm) -> StrOrPromise:
        venue, product = form.cleaned_data.pop("product")
        instructions.set_limit(self.user, venue, product=product, **form.cleaned_data)
        return _("The limit has been recorded.")


@admin.register(LimitChange)
class LimitChangeAdmin(InstructionAdmin):
    list_display = ["effective_from", "venue_name", "product_name", "limit", "amount", "reason"]
    list_filter = ["limit"]
    issue = LimitPage.as_action()
    withdraw = WithdrawPage.for_model("limitchange")

    @admin.display(description=_("value"), ordering="value")
    def amount(self, change: LimitChange) -> StrOrPromise:
        if change.value is None:
            return _("As in the rulebook")
        if change.limit == LimitChange.Limit.MAX_PRICE:
            return _("%(price)s €/MWh") % {"price": number_format(change.value)}
        return _("%(quantity)s MWh/day") % {"quantity": int(change.value)}
