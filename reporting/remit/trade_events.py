"""What no journal tells: trades made outside the books, corrections, and the cancellation of any trade."""

from collections.abc import Iterator
from datetime import date, datetime

from django.db.models import F, QuerySet

from common import clock
from common.money import to_milli
from products.periods import DAY
from reporting.remit.events import Entrant, TradeEvent, TradeSide
from trading.models import Order, Trade


def trade_events(day: date) -> Iterator[TradeEvent]:
    start, end = clock.at(day), clock.at(day + DAY)
    made = Trade.objects.filter(day=day, buy_order=None, correction=None)
    # A replacement bears the time of the trade that it corrects, whose day may have been reported already.
    corrected = Trade.objects.filter(correction__decided_at__gte=start, correction__decided_at__lt=end)
    cancelled = Trade.objects.filter(cancellation__at__gte=start, cancellation__at__lt=end)
    yield from _events(made, "time", "N")
    yield from _events(corrected, "correction__decided_at", "N")
    yield from _events(cancelled, "cancellation__at", "C")


def _events(trades: QuerySet[Trade], time_field: str, action: str) -> Iterator[TradeEvent]:
    annotated = trades.select_related("buy_order", "sell_order").annotate(
        event_time=F(time_field), replaces=F("correction__original__reference"), broker=F("registration__broker")
    )
    for trade in annotated.order_by("pk").iterator():
        yield TradeEvent(
            contract=trade.contract_id,
            time=_written(trade.event_time),
            reference=trade.reference,
            origin=trade.origin,
            price=to_milli(trade.price),
            quantity=trade.quantity,
            buy=_side(trade.buyer_id, trade.buy_order),
            sell=_side(trade.seller_id, trade.sell_order),
            action=action,
            executed="" if trade.event_time == trade.time else _written(trade.time),
            replaces=trade.replaces or "",
            brokered=trade.origin == Trade.Origin.VOICE or trade.broker is not None,
            imported=trade.imported,
        )


def _side(agent_id: int, order: Order | None) -> TradeSide:
    if order is None:
        return TradeSide(agent_id)
    return TradeSide(agent_id, order.pk, Entrant(order.entered_by_id, order.representative_id, order.algorithm))


def _written(moment: datetime) -> str:
    return moment.astimezone(clock.MARKET_ZONE).isoformat(timespec="microseconds")
