"""An exact decimal column."""

from decimal import Decimal
from typing import Any

from django.db import models

from common import typed_numbers


class ExactDecimalField(models.DecimalField):
    """A `Decimal` in Python and a scaled integer in the database, because SQLite's decimals are floating point.

    `Sum`, `Min`, `Max` and comparisons are exact. A product of two columns comes back scaled twice: multiply in Python.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        kwargs.setdefault("max_digits", 18)
        super().__init__(*args, **kwargs)

    def formfield(self, *args: Any, **options: Any) -> Any:
        return super().formfield(*args, **{"form_class": typed_numbers.DecimalField, **options})

    def get_internal_type(self) -> str:
        return "BigIntegerField"

    def get_prep_value(self, value: Any) -> Decimal | None:
        amount: Decimal | None = super().get_prep_value(value)
        if amount is not None and (scaled := amount.scaleb(self.decimal_places)) != scaled.to_integral_value():
            raise ValueError(f"{amount} has more than {self.decimal_places} decimals: round it by name first")
        return amount

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> Any:
        if hasattr(value, "as_sql"):
            return value
        amount = value if prepared else self.get_prep_value(value)
        return None if amount is None else int(amount.scaleb(self.decimal_places))

    def from_db_value(self, value: int | None, expression: Any, connection: Any) -> Decimal | None:
        return None if value is None else Decimal(value).scaleb(-self.decimal_places)
