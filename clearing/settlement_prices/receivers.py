from datetime import date
from decimal import Decimal

from clearing.end_of_day.naming import naming_listing
from clearing.settlement_prices.history import latest_price
from products.catalogue import Listing
from products.periods import DAY
from trading.variation.reference import reference_source


@reference_source
def previous_settlement_price(listing: Listing, day: date) -> Decimal | None:
    latest = latest_price(naming_listing(listing), day - DAY)
    return latest.price if latest else None
