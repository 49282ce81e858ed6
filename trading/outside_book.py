"""Writes a trade that no order book made. Its caller has checked the rules, and writes the audit entry."""

from datetime import datetime
from decimal import Decimal

from agents.standing import standing_of
from common import clock
from common.revision import current_revision
from products.contracts import stored
from products.listings import Listing
from trading import signals
from trading.models import Trade


def book_trade(
    listing: Listing, *, buyer_id: int, seller_id: int, price: Decimal, quantity: int, time: datetime
) -> Trade:
    """Call it in a back-office transaction, whose lock keeps the numbers in order."""
    contract, revision = stored(listing), current_revision()
    earlier = Trade.objects.filter(buy_order=None, contract=contract, origin=Trade.Origin.VOICE, imported=False)
    trade = Trade.objects.create(
        reference=f"V{contract.pk}-{earlier.count() + 1}",
        contract=contract,
        time=time,
        day=clock.day_of(time),
        origin=Trade.Origin.VOICE,
        price=price,
        quantity=quantity,
        volume_mwh=quantity * listing.volume_mwh,
        buyer_id=buyer_id,
        seller_id=seller_id,
        buyer_portfolio_id=standing_of(revision, buyer_id).default_portfolio_id,
        seller_portfolio_id=standing_of(revision, seller_id).default_portfolio_id,
    )
    signals.trade_booked.send(Trade, trade=trade)
    return trade
