"""What the public will see in 15 minutes, as it stands now. Waivers and deferrals hold for subscribers too."""

from datetime import date, datetime
from decimal import Decimal
from typing import NamedTuple

from django.utils.crypto import salted_hmac

from common import clock
from common.money import shown_price
from common.revision import current_revision
from products.switching.running import latest_listings
from reporting.transparency.quotes import Lines, public_sides
from trading.book_directory import product_named
from trading.disclosure import rules, schedule
from trading.market_data import states_of
from trading.models import Trade


class LiveQuote(NamedTuple):
    venue: str
    product: str
    bids: Lines
    asks: Lines


class LiveTrade(NamedTuple):
    id: str
    venue: str
    product: str
    traded_at: datetime
    price: Decimal
    quantity: int
    volume_mwh: int
    cancelled: bool


def quotes() -> list[LiveQuote]:
    """Of the books that have something on show."""
    revision, now = current_revision(), clock.now()
    listings = [each for each in latest_listings(now.date(), revision) if each.order_book and rules.applies(each)]
    with states_of([product_named(revision, each.code) for each in listings]) as states:
        found = [
            LiveQuote(listing.venue, listing.code, *public_sides(listing, state.session, now, revision))
            for listing, state in zip(listings, states, strict=True)
            if state.session is not None
        ]
    return [quote for quote in found if quote.bids or quote.asks]


def trades(day: date) -> list[LiveTrade]:
    """Those that are not deferred, oldest first."""
    revision = current_revision()
    made = Trade.objects.filter(day=day, contract__segment__in=rules.segments(), imported=False)
    return [
        _shown(trade)
        for trade in made.select_related("contract", "disclosure", "cancellation").order_by("time", "pk")
        if not (getattr(trade, "disclosure", None) or schedule.judged(trade, revision)).deferral
    ]


def _shown(trade: Trade) -> LiveTrade:
    return LiveTrade(
        # Gaps in the trades' own numbers would count the deferred ones.
        salted_hmac("live trade", trade.reference, algorithm="sha256").hexdigest()[:16],
        trade.contract.venue,
        trade.contract.code,
        trade.time,
        shown_price(trade.price, trade.contract.tick),
        trade.quantity,
        trade.volume_mwh,
        cancelled=hasattr(trade, "cancellation"),
    )
