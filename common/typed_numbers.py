"""Form fields for numbers as people type them: a point or a comma in either language, and no guess at `1.234`.

They are text boxes, because a browser's number box drops or misreads the mark that its own language does not use.
"""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django.utils.formats import get_format, number_format
from django.utils.translation import gettext as _

from common.files import values


class IntegerField(forms.IntegerField):
    keyboard = "numeric"

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        if isinstance(self.widget, forms.NumberInput):
            self.widget.input_type = "text"

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        # A phone's number pad has no minus sign.
        unsigned = isinstance(self.min_value, int | Decimal) and self.min_value >= 0
        return {} if widget.is_hidden else {"autocomplete": "off", **({"inputmode": self.keyboard} if unsigned else {})}

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str) and (typed := values.text(value.strip())):
            if unclear := values.AMBIGUOUS.fullmatch(typed.replace("\N{MINUS SIGN}", "-").strip("€EUR ")):
                self._check_lone_mark(unclear[0])
            try:
                value = f"{values.price(typed):f}"
            except ValueError:
                raise forms.ValidationError(self.error_messages["invalid"], code="invalid") from None
        return self._from_plain(value)

    def _from_plain(self, value: Any) -> Any:
        return forms.IntegerField.to_python(self, value)

    def _check_lone_mark(self, typed: str) -> None:
        """`typed` has one mark and three digits after it."""
        text = _("“%(typed)s” is ambiguous: its mark may be for thousands or decimals. For thousands, write %(whole)s.")
        raise forms.ValidationError(text, "ambiguous", {"typed": typed, "whole": re.sub("[.,]", "", typed)})


class DecimalField(IntegerField, forms.DecimalField):
    keyboard = "decimal"

    def prepare_value(self, value: Any) -> Any:
        return number_format(value, use_l10n=True) if isinstance(value, Decimal | float) else value

    def _from_plain(self, value: Any) -> Any:
        return forms.DecimalField.to_python(self, value)

    def _check_lone_mark(self, typed: str) -> None:
        """A price has three decimals, and there the language's own decimal mark can only mean them."""
        if self.decimal_places is not None and self.decimal_places < 3:
            super()._check_lone_mark(typed)
        if (mark := get_format("DECIMAL_SEPARATOR")) not in typed:
            text = _("“%(typed)s” is ambiguous. For decimals, write %(small)s. For thousands, write %(whole)s.")
            readings = {"typed": typed, "small": re.sub("[.,]", mark, typed), "whole": re.sub("[.,]", "", typed)}
            raise forms.ValidationError(text, "ambiguous", readings)
