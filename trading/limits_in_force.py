"""Today's limits of each listed contract, as one agent sees them."""

from decimal import Decimal
from typing import NamedTuple

from common import clock
from common.money import from_milli, shown_price, to_milli
from common.revision import current_revision
from products.catalogue import Catalogue, Listing, catalogue
from products.switching.running import running_listings
from trading import ccp_limits, market_data, session_terms
from trading.engine.records import PRICE_BOUND
from trading.notice_limits import notice_for
from trading.variation.bands import band_of


class ContractLimits(NamedTuple):
    product: str
    venue: str
    product_type: str
    order_book: bool
    from_ccp: bool
    min_price: Decimal | None
    max_price: Decimal | None
    max_quantity: int
    min_peak: int
    defined_price: Decimal | None = None
    notice_min_price: Decimal | None = None
    notice_max_price: Decimal | None = None
    notice_max_quantity: int | None = None


def limits_in_force(agent_id: int) -> list[ContractLimits]:
    revision, today = current_revision(), clock.today()
    # A book that awaits its opening still shows the last trade of the session before.
    traded = (book for book in market_data.overview(None) if book.phase != "UPC")
    last_trades = {book.listing: to_milli(book.last_price) for book in traded if book.last_price is not None}

    def of(listings: Catalogue, listing: Listing) -> ContractLimits:
        ccp = ccp_limits.limits_for(listing, today, revision)
        own = session_terms.product_limits(listings, listing, today)
        hard = ccp_limits.narrowed(ccp_limits.narrowed(own, band_of(revision, listing, today)), ccp)
        limits = ContractLimits(
            product=listing.code,
            venue=listing.venue,
            product_type=listing.product,
            order_book=listing.order_book,
            from_ccp=ccp is not None,
            min_price=_shown(hard.floor, listing),
            max_price=_shown(hard.ceiling, listing),
            max_quantity=hard.max_quantity,
            min_peak=hard.min_peak,
        )
        if not listing.order_book:
            return limits
        notice = notice_for(revision, agent_id, listing, today, last_trades.get(listing))
        return limits._replace(
            defined_price=_shown(notice.defined, listing),
            notice_min_price=_shown(notice.floor, listing),
            notice_max_price=_shown(notice.ceiling, listing),
            notice_max_quantity=notice.own_quantity,
        )

    return [of(catalogue(listing.venue, revision), listing) for listing in running_listings(today, revision)]


def _shown(milli: int | None, listing: Listing) -> Decimal | None:
    return None if milli is None or abs(milli) >= PRICE_BOUND else shown_price(from_milli(milli), listing.tick)
