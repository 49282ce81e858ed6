"""The price around which the market's notice range lies (rule 4.3.5.1)."""

from datetime import date

from common.money import to_milli
from common.revision import per_revision
from products.catalogue import Listing, catalogue
from trading import daily_prices
from trading.models import Session


def defined_price(revision: int, listing: Listing, day: date, last_trade: int | None) -> int | None:
    """The session's last trade; else the previous session's last price for the same delivery; else none."""
    return _previous_last_price(revision, listing, day) if last_trade is None else last_trade


@per_revision
def _previous_last_price(listing: Listing, day: date) -> int | None:
    """A closed session changes only by a correction, and `daily_prices` then expires the revision."""
    sessions = Session.objects.filter(
        day=catalogue(listing.venue).previous_trading_day(listing, day),
        closed_at__isnull=False,
        contract__venue=listing.venue,
        contract__family=listing.family,
        contract__place=listing.place,
        contract__first_delivery=listing.first_delivery,
        contract__last_delivery=listing.last_delivery,
    )
    for session in sessions.order_by("pk"):
        # Worked out, not read from what is published, so that a late worker changes nothing.
        if (last := daily_prices.last_price(session, listing)) is not None:
            return to_milli(last)
    return None
