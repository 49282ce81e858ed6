from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.admin.pages import OperationPage
from clearing.end_of_day import rates, states
from clearing.end_of_day.models import CascadeLeg, ClearingDay, Delivery, Entry, Holding, Margin, Position
from clearing.end_of_day.naming import listing_on
from common import clock, typed_numbers
from common.admin import ReadOnlyAdmin
from common.money import from_milli
from common.one_reading import reads_state_once


class RateForm(forms.Form):
    index = forms.ChoiceField(label=_("Index or tariff"), choices=lambda: {each: each for each in rates.names_in_use()})
    day = forms.DateField(label=_("Gas day"), initial=clock.today)
    price = typed_numbers.DecimalField(label=_("Price (€/MWh)"), max_digits=8, decimal_places=3)
    source = forms.CharField(label=_("Source"), max_length=40, help_text=_("Who published it."))


class EnterRatePage(OperationPage):
    title = _("Enter an index price or tariff")
    permission = "clearing.enter_index"
    icon = "add"
    form_class = RateForm
    effects = [
        _("A day that is held for this price is cleared within a minute."),
        _("A day that is already cleared keeps the price that it used."),
    ]

    def operate(self, data: dict[str, Any]) -> StrOrPromise:
        rates.enter_rate(self.user, **data)
        return _("The price is entered.")


@admin.register(ClearingDay)
@method_decorator(reads_state_once, name="changelist_view")
class ClearingDayAdmin(ReadOnlyAdmin):
    list_display = ["day", "segment", "cleared_at", "open_positions"]
    fields = [*list_display, "rates_used"]
    list_filter = ["segment"]
    list_before_template = "admin/clearing/end_of_day/states.html"
    date_hierarchy = "day"
    ordering = ["-day", "segment"]
    actions_list = ["enter_rate"]

    enter_rate = EnterRatePage.as_action()

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return super().changelist_view(request, {"states": states.states, **(extra_context or {})})

    @admin.display(description=_("index prices and tariffs used"))
    def rates_used(self, cleared: ClearingDay) -> str:
        used = cleared.fixings.get("prices", [])
        return "; ".join(f"{name} {day}: {from_milli(price)}" for name, day, price in used) or "–"


@method_decorator(reads_state_once, name="changelist_view")
class HoldingAdmin(ReadOnlyAdmin):
    list_select_related = ["agent", "portfolio", "contract"]
    search_fields = ["agent__name", "agent__eic", "contract__code"]
    search_help_text = _("Agent or contract")
    show_full_result_count = False

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.list_display

    @admin.display(description=_("contract"))
    def code(self, held: Holding) -> str:
        return listing_on(held.contract, held.day if isinstance(held, Entry) else clock.today()).code


@admin.register(Position)
class PositionAdmin(HoldingAdmin):
    list_display = ["agent", "portfolio", "code", "quantity"]
    list_filter = ["contract__segment"]
    ordering = ["agent__name", "contract__first_delivery"]


class EntryAdmin(HoldingAdmin):
    list_filter = ["clearing_day__segment", "correction", "clearing_day__day"]
    ordering = ["-pk"]


@admin.register(Margin)
class MarginAdmin(EntryAdmin):
    list_display = ["day", "agent", "portfolio", "code", "amount", "correction"]


@admin.register(CascadeLeg)
class CascadeLegAdmin(EntryAdmin):
    list_display = ["day", "agent", "portfolio", "parent", "code", "quantity", "price", "correction"]
    list_select_related = ["agent", "portfolio", "contract", "parent"]


@admin.register(Delivery)
class DeliveryAdmin(EntryAdmin):
    list_display = [
        "gas_day",
        "agent",
        "portfolio",
        "code",
        "quantity_mwh",
        "price",
        "value",
        "imbalance",
        "correction",
    ]
