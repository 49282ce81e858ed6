"""The prices that are not outside the market (section 9.1 b)."""

import math
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from statistics import mean
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.errors import BadFields
from common.money import from_milli

WIDENING = Fraction(30, 100)
HIGHEST_PRICE = 10**9


class Band(NamedTuple):
    low: Decimal
    high: Decimal

    def holds(self, price: Decimal) -> bool:
        return self.low <= price <= self.high


def band_around(quotes: Sequence[tuple[Decimal, Decimal]]) -> Band:
    """The edges are rounded inwards to the thousandths that a price can have, which changes no verdict."""
    bid, ask = (mean(map(Fraction, side)) for side in zip(*quotes, strict=True))
    margin = (ask - bid) * WIDENING
    return Band(from_milli(math.ceil((bid - margin) * 1000)), from_milli(math.floor((ask + margin) * 1000)))


def check_quote(bid: Decimal, ask: Decimal) -> None:
    for name, price in {"bid": bid, "ask": ask}.items():
        if not price.is_finite() or abs(price) >= HIGHEST_PRICE or price != round(price, 3):
            raise BadFields({name: _("Give a price with at most nine digits and three decimals.")})
    if bid > ask:
        raise BadFields({"bid": _("The bid cannot be above the ask.")})
