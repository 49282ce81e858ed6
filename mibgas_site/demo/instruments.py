"""A few instruments of each segment that lists on demand. Their thresholds are made up."""

from datetime import date
from decimal import Decimal

from products.instruments.models import ThresholdSet
from trading.instruments import register
from trading.sessions import open_books

REASON = "An example for the demo"
LIQUID = {"liquid": True, "pre_trade_lis": 75_000, "post_trade_lis": 150_000, "ssti": 100_000}
# The tenors of each family that get a book, and its figures.
FAMILIES: dict[str, tuple[list[str], dict[str, object]]] = {
    "Spanish Baseload": (["month", "quarter", "year"], LIQUID | {"min_price": Decimal(-50), "max_price": Decimal(400)}),
    "French Baseload": (["quarter"], LIQUID | {"max_quantity": 500}),
    "PVB MWh": (["month"], {**LIQUID}),
    "French Peaks": (["quarter"], {"liquid": False}),
    "Italian Spark Spread (50% Efficiency)": (["quarter"], {"liquid": False}),
}
POSITION_LIMIT = 2_000_000


def seed(day: date) -> None:
    known, listings = register.families(), []
    for family, (tenors, figures) in FAMILIES.items():
        products = known[family]
        terms = {"effective_from": day, "reason": REASON, "position_limit": POSITION_LIMIT, **figures}
        ThresholdSet.objects.create(venue=products.venue.code, family=family, **terms)
        offered = products.offered_in(family, products.calendar.add_open_days(day, 10))
        # The nearest that will still trade in a fortnight.
        listings += [next(each for each in offered if each.tenor == tenor) for tenor in tenors]
    open_books(listings)
