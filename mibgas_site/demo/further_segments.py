"""The segments beyond the futures that a new instance runs."""

from datetime import date
from decimal import Decimal

from common import clock
from mibgas_site.demo import cast, instruments
from products.switching.switch import switch_segment
from products.venues import all_segments
from trading.variation.bands import limited_segments
from trading.variation.changes import set_variation_limit
from trading.variation.models import VariationLimit

REASON = "An example for the demo"
VARIATION_PERCENT = Decimal(15)


def switch_on(day: date) -> None:
    with clock.held_at(clock.at(day)):
        for segment in all_segments():
            if switch_segment(None, segment, True, REASON):
                cast.set_example_fees(day, segment)
        instruments.seed(day)


def set_variation_limits() -> None:
    for segment in limited_segments():
        set_variation_limit(None, segment, "", VARIATION_PERCENT, VariationLimit.Unit.PERCENT, clock.today(), REASON)
