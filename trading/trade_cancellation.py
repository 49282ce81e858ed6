"""Cancels trades (rule 4.7). A trade is never edited: its cancellation is a record of its own."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from trading import signals
from trading.book_writer import trade_number
from trading.engine import commands
from trading.error_trades.scope import refuse_shortcut
from trading.live_book import locked_books
from trading.models import Session, Trade, TradeCancellation

CANCELLED = gettext_noop("Your trade %(trade)s in %(product)s has been cancelled: %(reason)s")


def cancel_from_desk(user: User, trade: Trade, reason: str) -> None:
    """On the word of operations alone, which a segment with an error-trade procedure does not allow."""
    refuse_shortcut(trade.contract)
    cancel_trades(user, [trade], reason)


@back_office_transaction()
def cancel_trades(
    user: User | None,
    trades: Sequence[Trade],
    reason: str,
    *,
    withdraw_orders: bool = True,
    only_orders_of: Collection[int] | None = None,
) -> None:
    """Both parties are told, the day's prices are published again, and what is left of the orders is withdrawn."""
    if done := TradeCancellation.objects.filter(trade__in=trades).first():
        raise Refused("already_cancelled", _("The trade %s has already been cancelled.") % done.trade, status=409)
    user_id = user.pk if user else None
    by_book = defaultdict(list)
    for trade in trades:
        if trade.buy_order_id is not None:
            by_book[trade.contract_id].append(trade)
    with locked_books(by_book) as books:
        for book_id, matched in by_book.items():
            book = books[book_id]
            book.instruct(commands.CancelTrades([trade_number(trade.reference) for trade in matched]), user_id)
            involved = {
                order
                for trade in matched
                for order, owner in ((trade.buy_order_id, trade.buyer_id), (trade.sell_order_id, trade.seller_id))
                if only_orders_of is None or owner in only_orders_of
            }
            if withdraw_orders and (resting := sorted(book.session.book.orders.keys() & involved)):
                book.instruct(commands.Withdraw(resting, "trade_cancelled"), user_id)
        for trade in trades:
            TradeCancellation.objects.create(trade=trade, at=clock.now(), reason=reason)
            Session.objects.filter(contract_id=trade.contract_id, day=trade.day).update(prices_due=True)
            audit.record(user, "trade.cancelled", trade)
            for party in (trade.buyer_id, trade.seller_id):
                tell(party, Topic.ORDERS, CANCELLED, user, trade=trade, product=trade.contract, reason=reason)
    signals.trades_cancelled.send(Trade, trades=list(trades))
