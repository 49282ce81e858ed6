"""Numbers as pages show them: grouped, in the reader's language, and a dash where there is none."""

from decimal import Decimal

from django import template
from django.utils.formats import number_format

from common.money import shown_price

register = template.Library()


@register.filter
def figure(number: Decimal | int | None) -> str:
    return "–" if number is None else number_format(number, use_l10n=True, force_grouping=True)


@register.filter
def price(amount: Decimal | None, tick: Decimal) -> str:
    return figure(None if amount is None else shown_price(amount, tick))
