"""Cancels a trade that cannot be settled, and tells the participants and the supervisor (section 5.1.1.2.3)."""

from django.conf import settings
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify, tell
from common import audit, clock, outbox
from common.files.drop import drop_file
from common.locking import back_office_transaction
from common.models import OutboxMessage, User
from trading.error_trades import reviews, scope
from trading.error_trades.models import PriceReview, UnsettledTrade
from trading.models import Trade
from trading.trade_cancellation import cancel_trades

CHANNEL = "supervisor"
TO_PARTIES = gettext_noop("Your trade %(trade)s in %(product)s cannot be settled, and is cancelled: %(reason)s")
TO_OTHERS = gettext_noop("A trade of %(day)s in %(product)s cannot be settled, and is cancelled (section 5.1.1.2.3).")


@back_office_transaction()
def cancel_unsettled(user: User, trade: Trade, reason: str) -> UnsettledTrade:
    """Only the parties and the supervisor read `reason`, which may name one of them."""
    reason = scope.checked_text("reason", reason)
    scope.require_standing(trade)
    cancel_trades(user, [trade], _("it cannot be settled (section 5.1.1.2.3)."), withdraw_orders=False)
    record = UnsettledTrade.objects.create(trade=trade, reason=reason, at=clock.now(), cancelled_by=user)
    audit.record(user, "trade.unsettled", trade)
    for review in PriceReview.objects.open().filter(trade=trade):
        decision = _("it is cancelled, as it cannot be settled.")
        reviews.close(user, review, PriceReview.Status.CANCELLED, PriceReview.Basis.UNSETTLED, decision)
    parties = (trade.buyer_id, trade.seller_id)
    for party in parties:
        notify(party, Topic.ORDERS, TO_PARTIES, user, trade=trade, product=trade.contract, reason=reason)
    for other in scope.participants_of(trade.contract.segment).exclude(pk__in=parties):
        tell(other.pk, Topic.MARKET, TO_OTHERS, user, day=trade.day, product=trade.contract)
    name = f"cancellation-{record.pk:06}.txt"
    outbox.send(CHANNEL, name, f"Cancellation of trade {trade}", _letter(record).encode(), key=f"{CHANNEL}:{name}")
    return record


def _letter(record: UnsettledTrade) -> str:
    trade = record.trade
    facts = {
        "Trade": trade,
        "Instrument": f"{trade.contract} ({trade.contract.venue})",
        "Executed": trade.time.astimezone(clock.MARKET_ZONE).isoformat(timespec="seconds"),
        "Buyer": f"{trade.buyer.name} ({trade.buyer.eic})",
        "Seller": f"{trade.seller.name} ({trade.seller.eic})",
        "Price": trade.price,
        "Quantity": trade.quantity,
        "Volume (MWh)": trade.volume_mwh,
        "Cancelled": record.at.astimezone(clock.MARKET_ZONE).isoformat(timespec="seconds"),
        "Reason": record.reason,
    }
    lines = "".join(f"{name}: {fact}\n" for name, fact in facts.items())
    return f"Cancellation of a trade that cannot be settled\n\n{lines}"


@outbox.transport(CHANNEL)
def deliver(message: OutboxMessage) -> None:
    drop_file(settings.OUTBOX_DIR / CHANNEL / message.destination, bytes(message.body))
