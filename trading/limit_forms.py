"""The forms of the portal's Limits page, and the price field that staff's forms share."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from common import typed_numbers
from trading.ccp_limits import ANY_QUANTITY
from trading.own_limits import product_types_of

HIGHEST_PRICE = Decimal("99999.999")


class LimitPriceField(typed_numbers.DecimalField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(decimal_places=3, min_value=-HIGHEST_PRICE, max_value=HIGHEST_PRICE, **kwargs)


class PriceRangeForm(forms.Form):
    min_price = LimitPriceField(label=_("Lowest price (€/MWh)"), required=False)
    max_price = LimitPriceField(label=_("Highest price (€/MWh)"), required=False)


class OwnLimitsForm(PriceRangeForm):
    product_type = forms.ChoiceField()
    max_quantity = typed_numbers.IntegerField(
        label=_("Maximum quantity (MWh/d)"), required=False, min_value=1, max_value=ANY_QUANTITY
    )
    field_order = ["product_type"]

    def __init__(self, segment: str, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = [("", _("All types, in every segment")), *product_types_of(segment).items()]
        self.fields["product_type"] = forms.ChoiceField(label=_("Type of product"), required=False, choices=choices)


class WideningRequestForm(PriceRangeForm):
    product = forms.ChoiceField()
    reason = forms.CharField(label=_("Reason"), max_length=500)
    field_order = ["product"]

    def __init__(self, codes: list[str], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["product"] = forms.ChoiceField(label=_("Contract"), choices=[(code, code) for code in codes])
