"""The staff pages of the variation limits."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common import clock, typed_numbers
from common.admin import ActionPage, ReadOnlyAdmin
from common.money import from_milli
from common.revision import current_revision
from products.admin.forms import DayField, product_names
from products.switching.running import running_listings
from products.venues import all_segments, venue_of_segment
from trading.variation import bands
from trading.variation.changes import set_variation_limit
from trading.variation.models import VariationLimit
from trading.variation.reference import reference_price


def product_choices() -> list[tuple[StrOrPromise, list[tuple[str, str]]]]:
    return [
        (
            all_segments()[segment],
            [(f"{segment}/", gettext("All products")), *((f"{segment}/{p.key}", gettext(p.name)) for p in products)],
        )
        for segment, products in bands.limited_segments().items()
    ]


class LimitForm(forms.Form):
    product = forms.ChoiceField(label=_("Product"), choices=product_choices)
    value = typed_numbers.DecimalField(
        label=_("Maximum variation"),
        required=False,
        max_digits=7,
        decimal_places=3,
        help_text=_("Up or down from the previous settlement price. Leave it empty to lift the limit."),
    )
    unit = forms.ChoiceField(label=_("Unit"), choices=VariationLimit.Unit.choices)
    effective_from = DayField(label=_("Effective from"), initial=clock.today)
    reason = forms.CharField(label=_("Notice or reason"), max_length=200)


class SetLimitPage(ActionPage):
    title = _("Set a limit")
    icon = "add"
    permission = "trading.add_variationlimit"
    form_class = LimitForm
    effects = [
        _("From that day it replaces the earlier limits of the products chosen. Today means at once."),
        _("Orders outside the range are refused, and those that rest outside it are withdrawn."),
        _("Every agent is sent a notice."),
    ]

    def perform(self, form: LimitForm) -> StrOrPromise:
        segment, product = form.cleaned_data.pop("product").split("/")
        set_variation_limit(self.user, segment, product, **form.cleaned_data)
        return _("The limit has been set, and the market told.")


@admin.register(VariationLimit)
class VariationLimitAdmin(ReadOnlyAdmin):
    list_display = fields = ["effective_from", "products", "variation", "reason"]
    ordering = ["-effective_from", "-id"]
    actions_list = ["issue"]
    list_after_template = "admin/trading/variation/today.html"
    issue = SetLimitPage.as_action()

    @admin.display(description=_("products"))
    def products(self, limit: VariationLimit) -> StrOrPromise:
        return product_names(venue_of_segment(limit.segment)).get(limit.product) or all_segments()[limit.segment]

    @admin.display(description=_("maximum variation"))
    def variation(self, limit: VariationLimit) -> str:
        return limit.worded

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> Any:
        revision, today, ranges = current_revision(), clock.today(), []
        for listing in running_listings(today, revision):
            if (limit := bands.limit_in_force(revision, listing, today)) and limit.value is not None:
                band = bands.band_of(revision, listing, today)
                ends = [from_milli(band.floor), from_milli(band.ceiling)] if band else []
                ranges.append((listing.code, limit.worded, reference_price(listing, today), ends))
        return super().changelist_view(request, {"ranges": ranges})
