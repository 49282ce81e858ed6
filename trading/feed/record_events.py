"""The events of trades, cancellations and messages. They are not yet numbered or saved."""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import QuerySet

from agents.models import Message
from trading.confirmations.parties import parties_of
from trading.disclosure import rules
from trading.feed import shapes
from trading.models import FeedEvent, Trade

Type = FeedEvent.Type


def trades_in_full() -> QuerySet[Trade]:
    return Trade.objects.select_related("contract", "buyer_portfolio", "seller_portfolio", "buy_order", "sell_order")


def of_trade(trade: Trade) -> Iterator[FeedEvent]:
    return _told_to_all_concerned(trade, trade.time, Type.TRADE, Type.MARKET_TRADE, {})


def of_cancellation(trade: Trade) -> Iterator[FeedEvent]:
    at, reason = trade.cancellation.at, trade.cancellation.reason
    return _told_to_all_concerned(trade, at, Type.TRADE_CANCELLED, Type.MARKET_TRADE_CANCELLED, {"reason": reason})


def of_message(message: Message) -> FeedEvent:
    return FeedEvent(agent_id=message.agent_id, type=Type.MESSAGE, time=message.sent_at, message=message)


def _told_to_all_concerned(
    trade: Trade, time: datetime, own_type: str, market_type: str, for_parties: shapes.Data
) -> Iterator[FeedEvent]:
    parties = parties_of([trade]).get(trade.pk)
    for side, agent_id in (("buy", trade.buyer_id), ("sell", trade.seller_id)):
        data = shapes.own_trade(trade, side) | for_parties
        if parties:
            data["counterparty"] = parties.facing(side)
        yield FeedEvent(agent_id=agent_id, type=own_type, time=time, contract_id=trade.contract_id, data=data)
    if _is_market_news(trade):
        yield FeedEvent(type=market_type, time=time, contract_id=trade.contract_id, data=shapes.market_trade(trade))


def _is_market_news(trade: Trade) -> bool:
    if trade.contract.segment not in rules.segments():
        return trade.buy_order_id is not None
    return not trade.imported and rules.shows_stored_trade(trade)
