"""The waivers and the grounds for a deferral. Given the revision, judging an order or a book's trade costs no query."""

from datetime import date, datetime, timedelta
from functools import cache

from common import clock
from common.revision import current_revision
from products.listings import Listing
from products.thresholds.in_force import Thresholds, thresholds_on
from products.venues import all_venues
from trading.book_directory import product_of
from trading.disclosure.models import Deferral
from trading.engine import records
from trading.models import Trade
from trading.units import from_micros

PUBLIC_DELAY = timedelta(minutes=15)


@cache
def segments() -> frozenset[str]:
    return frozenset(code for venue in all_venues() for code, each in venue.segments.items() if each.transparency)


def applies(listing: Listing) -> bool:
    return listing.segment in segments()


def thresholds_at(listing: Listing, moment: datetime, revision: int | None = None) -> Thresholds:
    """As they stood at that moment, whatever staff have entered since."""
    return thresholds_on(listing, clock.day_of(moment), revision, known_at=moment)


def ground_for_deferral(thresholds: Thresholds, quantity: int, *, own_account: bool) -> Deferral | None:
    if not thresholds.liquid:
        return Deferral.ILLIQUID
    return _ground_of_size(thresholds, quantity, own_account=own_account)


def shows_order(listing: Listing, day: date, order: records.Order, revision: int | None = None) -> bool:
    """To participants other than its owner. They do see an illiquid book (5.1.1.1), or nobody could trade in it."""
    return not applies(listing) or not _is_hidden(thresholds_on(listing, day, revision), order)


def publishes_order(thresholds: Thresholds, order: records.Order) -> bool:
    return thresholds.liquid and not _is_hidden(thresholds, order)


def shows_trade(listing: Listing, trade: records.Trade, revision: int | None = None) -> bool:
    """At once, to participants that are not its parties."""
    if not applies(listing):
        return True
    thresholds = thresholds_at(listing, from_micros(trade.at), revision)
    return ground_for_deferral(thresholds, trade.quantity, own_account=True) is None


def shows_stored_trade(trade: Trade) -> bool:
    revision = current_revision()
    listing = product_of(revision, trade.contract_id).listing
    if not applies(listing):
        return True
    thresholds = thresholds_at(listing, trade.time, revision)
    return ground_for_deferral(thresholds, trade.quantity, own_account=on_own_account(trade)) is None


def on_own_account(trade: Trade) -> bool:
    """The desk asks its clients. An order in the book states no capacity, and counts as its owner's own."""
    if trade.origin != Trade.Origin.VOICE:
        return True
    if original := corrected_by(trade):
        return on_own_account(original)
    return not hasattr(trade, "application") or trade.application.on_own_account


def corrected_by(trade: Trade) -> Trade | None:
    """The trade that this one replaces, because it named the wrong participant."""
    return None


def _ground_of_size(thresholds: Thresholds, quantity: int, *, own_account: bool) -> Deferral | None:
    if thresholds.post_trade_lis is not None and quantity >= thresholds.post_trade_lis:
        return Deferral.LARGE
    if own_account and thresholds.post_trade_ssti is not None and quantity > thresholds.post_trade_ssti:
        return Deferral.SPECIFIC_SIZE
    return None


def _is_hidden(thresholds: Thresholds, order: records.Order) -> bool:
    if thresholds.pre_trade_lis is not None and order.quantity + order.filled > thresholds.pre_trade_lis:
        return True
    # What is left after a deferred trade would give its volume away by subtraction.
    return order.filled > 0 and ground_for_deferral(thresholds, order.filled, own_account=True) is not None
