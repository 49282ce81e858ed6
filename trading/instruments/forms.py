"""The forms of the staff pages."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common import clock, typed_numbers
from products.admin.forms import DayField
from products.instruments.models import AddedFamily
from products.profiles import PROFILES
from products.switching.running import running_with
from products.venues import all_segments

MOST_MWH = 10**12


def segment_field() -> forms.ChoiceField:
    return forms.ChoiceField(
        label=_("Segment"), choices=lambda: [(code, all_segments()[code]) for code in running_with("on_demand")]
    )


def _whole(label: Any, most: int) -> typed_numbers.IntegerField:
    return typed_numbers.IntegerField(label=label, required=False, min_value=1, max_value=most)


def _price(label: Any) -> typed_numbers.DecimalField:
    return typed_numbers.DecimalField(label=label, required=False, max_digits=9, decimal_places=3)


def _time(label: Any) -> forms.TimeField:
    return forms.TimeField(label=label, required=False, widget=forms.TimeInput({"type": "time"}))


class ReasonForm(forms.Form):
    reason = forms.CharField(
        label=_("Reason"), max_length=200, help_text=_("Such as the supervisor's request or the issuer's notice.")
    )


class IncludeForm(forms.Form):
    code = forms.CharField(
        label=_("Instrument"),
        max_length=60,
        help_text=_("A family and a period: Spanish Baseload 2703, French Peaks 27Q2, PVB MWh 27."),
    )
    reason = forms.CharField(label=_("Who showed interest, and how"), max_length=200)


class HoursForm(forms.Form):
    segment = segment_field()
    day = DayField(label=_("Day"), initial=clock.today)
    opens = _time(_("Opens earlier, at"))
    closes = _time(_("Closes later, at"))
    reason = forms.CharField(label=_("Reason"), max_length=200)


class ThresholdsForm(forms.Form):
    segment = segment_field()
    name = forms.CharField(
        label=_("Family or instrument"), max_length=60, help_text=_("Spanish Baseload, or Spanish Baseload 2703.")
    )
    effective_from = DayField(label=_("Effective from"), initial=clock.today)
    liquid = forms.NullBooleanField(
        label=_("Liquid market"),
        widget=forms.Select(choices=[("", _("Not set")), ("True", _("Liquid")), ("False", _("Illiquid"))]),
    )
    pre_trade_lis = _whole(_("Pre-trade LIS (MWh)"), MOST_MWH)
    post_trade_lis = _whole(_("Post-trade LIS (MWh)"), MOST_MWH)
    ssti = _whole(_("Post-trade SSTI (MWh)"), MOST_MWH)
    position_limit = _whole(_("Position limit (MWh)"), MOST_MWH)
    min_price = _price(_("Lowest price (€/MWh)"))
    max_price = _price(_("Highest price (€/MWh)"))
    min_quantity = _whole(_("Smallest quantity of an order"), 10**6)
    max_quantity = _whole(_("Largest quantity of an order"), 10**6)
    reason = forms.CharField(label=_("Source or reason"), max_length=200)


class FamilyForm(forms.Form):
    segment = segment_field()
    name = forms.CharField(label=_("Name"), max_length=40, help_text=_("Its instruments' codes begin with it."))
    commodity = forms.ChoiceField(label=_("Underlying"), choices=AddedFamily.COMMODITIES)
    place = forms.CharField(label=_("Place of delivery"), max_length=20)
    settlement = forms.ChoiceField(label=_("Settlement"), choices=AddedFamily.SETTLEMENTS)
    profile = forms.ChoiceField(
        label=_("Quantities"),
        required=False,
        choices=[*((name, f"MW, {name}") for name in PROFILES), ("", _("MWh a day"))],
        initial="base",
    )
    tick = typed_numbers.DecimalField(
        label=_("Tick (€/MWh)"), initial="0.01", min_value=Decimal("0.001"), max_digits=6, decimal_places=3
    )
    max_quantity = typed_numbers.IntegerField(label=_("Maximum quantity"), initial=20_000, min_value=1, max_value=10**6)
