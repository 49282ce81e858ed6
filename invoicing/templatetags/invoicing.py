"""Figures as invoices show them."""

from decimal import Decimal

from django import template
from django.utils.formats import number_format
from stdnum import iban

register = template.Library()


@register.filter
def figure(value: Decimal | int, min_places: int = 2) -> str:
    """With thousands grouped, and every decimal that it needs: nothing is rounded here."""
    places = max(min_places, -int(Decimal(value).normalize().as_tuple().exponent))
    return number_format(value, places, force_grouping=True)


@register.filter
def spaced_iban(number: str) -> str:
    return iban.format(number)
