"""The waivers and the grounds for a deferral. Given the revision, judging an order or a book's trade costs no query."""

from datetime import date, datetime, timedelta
from functools import cache

from common import clock
from common.revision import current_revision
from products.instruments.thresholds import Thresholds, thresholds_on
from products.listings import Listing
from products.venues import segments_with
from trading.book_directory import product_of
from trading.disclosure.models import Deferral
from trading.engine import records
from trading.models import Trade
from trading.units import from_micros

PUBLIC_DELAY = timedelta(minutes=15)


@cache
def segments() -> frozenset[str]:
    return frozenset(segments_with("transparency"))


def applies(listing: Listing) -> bool:
    return listing.segment in segments()


def thresholds_at(listing: Listing, moment: datetime, revision: int | None = None) -> Thresholds:
    """As they stood at that moment, whatever staff have entered since."""
    revision = current_revision() if revision is None else revision
    return thresholds_on(revision, listing, clock.day_of(moment), known_at=moment)


def ground_for_deferral(thresholds: Thresholds, volume_mwh: int, *, own_account: bool) -> Deferral | None:
    if not thresholds.liquid:
        return Deferral.ILLIQUID
    if thresholds.post_trade_lis is not None and volume_mwh >= thresholds.post_trade_lis:
        return Deferral.LARGE
    if own_account and thresholds.ssti is not None and volume_mwh > thresholds.ssti:
        return Deferral.SPECIFIC_SIZE
    return None


def shows_order(listing: Listing, day: date, order: records.Order, revision: int | None = None) -> bool:
    """To participants other than its owner. They do see an illiquid book (5.1.1.1), or nobody could trade in it."""
    if not applies(listing):
        return True
    revision = current_revision() if revision is None else revision
    return not _is_hidden(listing, thresholds_on(revision, listing, day), order)


def publishes_order(listing: Listing, thresholds: Thresholds, order: records.Order) -> bool:
    return thresholds.liquid and not _is_hidden(listing, thresholds, order)


def shows_trade(listing: Listing, trade: records.Trade, revision: int | None = None) -> bool:
    """At once, to participants that are not its parties."""
    if not applies(listing):
        return True
    thresholds = thresholds_at(listing, from_micros(trade.at), revision)
    return ground_for_deferral(thresholds, trade.quantity * listing.volume_mwh, own_account=True) is None


def shows_stored_trade(trade: Trade) -> bool:
    revision = current_revision()
    listing = product_of(revision, trade.contract_id).listing
    if not applies(listing):
        return True
    thresholds = thresholds_at(listing, trade.time, revision)
    return ground_for_deferral(thresholds, trade.volume_mwh, own_account=on_own_account(trade)) is None


def on_own_account(trade: Trade) -> bool:
    """The desk asks its clients. An order in the book states no capacity, and counts as its owner's own."""
    if trade.origin != Trade.Origin.VOICE:
        return True
    if original := corrected_by(trade):
        return on_own_account(original)
    return not hasattr(trade, "application") or trade.application.on_own_account


def corrected_by(trade: Trade) -> Trade | None:
    """The trade that this one replaces, because it named the wrong participant."""
    correction = getattr(trade, "correction", None) if trade.buy_order_id is None else None
    return correction.original if correction else None


def _is_hidden(listing: Listing, thresholds: Thresholds, order: records.Order) -> bool:
    left, filled = order.quantity * listing.volume_mwh, order.filled * listing.volume_mwh
    if thresholds.pre_trade_lis is not None and left + filled > thresholds.pre_trade_lis:
        return True
    # What is left after a deferred trade would give its volume away by subtraction.
    return filled > 0 and ground_for_deferral(thresholds, filled, own_account=True) is not None
