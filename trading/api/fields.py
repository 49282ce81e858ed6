from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers


@extend_schema_field({"type": "string", "format": "decimal", "pattern": r"^-?\d{1,9}(\.\d{1,9})?$", "example": "30.15"})
class PriceField(serializers.DecimalField):
    """Keeps the decimals as they are given, so that it is the tick rule that refuses too many."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(max_digits=40, decimal_places=None, **kwargs)

    def quantize(self, value: Decimal) -> Decimal:
        return value


class QuantityField(serializers.IntegerField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(min_value=-(2**31), max_value=2**31 - 1, **kwargs)
