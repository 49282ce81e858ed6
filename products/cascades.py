"""The shorter contracts that replace a position after its last session."""

from datetime import date

from products.catalogue import Catalogue, Listing
from products.periods import DAY, split

Period = tuple[date, date]


def children(catalogue: Catalogue, listing: Listing) -> tuple[Listing, ...]:
    """In order of delivery, covering the listing's gas days exactly; none if it goes to delivery.

    Each is the listing of its position on the day of the cascade, or else the nearest in time.
    """
    if listing.cascade is None:
        return ()
    if listing.cascade.into:
        parts = split(listing.first_delivery, listing.last_delivery, listing.cascade.into)
        periods = [(first, last) for _tenor, first, last in parts]
    else:
        periods = _rolled(catalogue, listing)
    return tuple(child for period in periods for child in _covering(catalogue, listing, period))


def _rolled(catalogue: Catalogue, balance: Listing) -> list[Period]:
    """The next session's balance of this month, after the days that it no longer holds."""
    next_session = catalogue.next_trading_day(balance, balance.last_trading_day)
    for later in catalogue.listed_on(next_session):
        if later.product == balance.product and balance.first_delivery < later.first_delivery <= balance.last_delivery:
            leaving = _single_days(balance.first_delivery, later.first_delivery - DAY)
            return [*leaving, (later.first_delivery, later.last_delivery)]
    return _single_days(balance.first_delivery, balance.last_delivery)


def _single_days(first: date, last: date) -> list[Period]:
    return [(first + offset * DAY, first + offset * DAY) for offset in range((last - first).days + 1)]


def _covering(catalogue: Catalogue, parent: Listing, period: Period) -> list[Listing]:
    """The period's own contract; its dailies where the venue file leaves that period out."""
    for periods in [period], _single_days(*period):
        found = [catalogue.find(parent.family, *each, parent.last_trading_day, parent.place) for each in periods]
        if all(found):
            return [child for child in found if child]
    raise LookupError(f"{parent} cascades into {period[0]} to {period[1]}, which no product delivers")
