"""The forms of the products' staff pages, and the names that they show for what a venue file keys."""

from datetime import date
from typing import Any

from django import forms
from django.core.validators import MaxValueValidator, MinValueValidator
from django.utils.translation import gettext, ngettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from common import typed_numbers
from common.admin import StaffForm
from products.instructions import YEARS
from products.models import CalendarChange, LimitChange
from products.periods import Unit
from products.switching.running import running_products, running_venues
from products.venues import Venue
from products.venues.schema import Product, Series


def venue_names() -> dict[str, str]:
    return {venue.code: venue.name for venue in running_venues()}


def calendar_names() -> dict[str, str]:
    trading = {code: gettext("Trading days of %(venue)s") % {"venue": name} for code, name in venue_names().items()}
    return trading | {CalendarChange.WORKING: gettext("Working days")}


def product_names(venue: Venue) -> dict[str, str]:
    return {product.key: gettext(product.name) for product in venue.products}


def series_name(product: Product, series: Series) -> str:
    name = gettext(product.name)
    return name if len(product.series) == 1 else f"{name} ({series.code.partition('{')[0].strip()})"


def horizon_text(ahead: int, unit: Unit) -> str:
    if unit == "days":
        return ngettext("%(count)s day", "%(count)s days", ahead) % {"count": ahead}
    if unit == "weeks":
        return ngettext("%(count)s week", "%(count)s weeks", ahead) % {"count": ahead}
    return ngettext("%(count)s month", "%(count)s months", ahead) % {"count": ahead}


class DayField(forms.DateField):
    default_validators = [MinValueValidator(date(YEARS[0], 1, 1)), MaxValueValidator(date(YEARS[-1], 12, 31))]


class ProductField(forms.ChoiceField):
    """Choices grouped by venue. It cleans to the venue's code and the key chosen."""

    def offer(self, names: dict[Venue, dict[str, str]]) -> None:
        groups = [
            (venue.name, [(f"{venue.code}/{key}", name) for key, name in keys.items()]) for venue, keys in names.items()
        ]
        self.choices = [("", gettext("Choose…")), *groups]

    def clean(self, value: Any) -> list[str]:
        return super().clean(value).split("/")


class ListedDayForm(StaffForm):
    venue = forms.ChoiceField(label=_("Venue"), choices=venue_names)
    day = DayField(label=_("Day"))


class CalendarYearForm(StaffForm):
    calendar = forms.ChoiceField(label=_("Calendar"), choices=calendar_names)
    year = typed_numbers.IntegerField(label=_("Year"), min_value=YEARS[0], max_value=YEARS[-1])


class ReasonForm(forms.Form):
    reason = forms.CharField(label=_("Instruction or reason"), max_length=200)


class SetDayForm(ReasonForm):
    calendar = forms.ChoiceField(label=_("Calendar"), choices=calendar_names)
    day = DayField(label=_("Day"))
    state = forms.ChoiceField(
        label=_("Make it"), choices=[("closed", _("Closed")), ("open", pgettext_lazy("a day", "Open"))]
    )

    field_order = ["calendar", "day", "state"]


class ProductForm(ReasonForm):
    product = ProductField(label=_("Product"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["product"]
        field.offer({venue: self.names(venue) for venue in running_venues()})

    def names(self, venue: Venue) -> dict[str, str]:
        return {"": gettext("All products")} | {each.key: gettext(each.name) for each in running_products(venue)}


class HorizonForm(ProductForm):
    ahead = typed_numbers.IntegerField(
        label=_("Listed ahead"),
        min_value=1,
        help_text=_("Months before delivery starts; days for a daily. Three years are 36 months."),
    )
    effective_from = DayField(label=_("Effective from"))

    field_order = ["product", "ahead", "effective_from"]

    def names(self, venue: Venue) -> dict[str, str]:
        products = running_products(venue)
        return {
            each.key: series_name(product, each) for product in products for each in product.series if not each.fixed
        }


class ExtensionForm(ProductForm):
    gas_day = DayField(label=_("Gas day"))
    listed_from = DayField(label=_("Listed from"))

    field_order = ["product", "gas_day", "listed_from"]

    def names(self, venue: Venue) -> dict[str, str]:
        dailies = {product.key: gettext(product.name) for product in running_products(venue) if product.extends_to}
        return {"": gettext("All dailies")} | dailies if dailies else {}


class LimitForm(ProductForm):
    limit = forms.ChoiceField(label=_("Limit"), choices=LimitChange.Limit.choices)
    value = typed_numbers.DecimalField(
        label=_("Value"),
        required=False,
        max_digits=10,
        decimal_places=3,
        help_text=_("MWh/day for a quantity, €/MWh for a price. Leave it empty to return to the rulebook's limit."),
    )
    effective_from = DayField(label=_("Effective from"))

    field_order = ["product", "limit", "value", "effective_from"]
