"""What events and snapshots say of books, orders and trades. Whatever everybody may read is put together here."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from common.money import from_milli, shown_price
from products.listings import Listing
from trading import market_data, models
from trading.disclosure import rules
from trading.engine.records import Order
from trading.engine.session import Session
from trading.units import from_micros

Data = dict[str, Any]


def phase(session: Session) -> Data:
    step = session.next_step
    return {
        "day": session.day.isoformat(),
        "phase": session.phase,
        "book_visible": market_data.is_book_visible(session),
        "next_step": step.kind if step else None,
        "next_step_at": from_micros(step.at).isoformat() if step else None,
        "closes_at": from_micros(session.schedule[-1].at).isoformat() if step else None,
    }


def on_show(orders: Iterable[Order], session: Session, listing: Listing, revision: int) -> list[Order]:
    """Those that everybody sees."""
    if not market_data.is_book_visible(session):
        return []
    return [order for order in orders if rules.shows_order(listing, session.day, order, revision)]


def lines(orders: Iterable[Order], tick: Decimal) -> list[Data]:
    return [
        {
            "id": str(order.priority),
            "side": _side(order),
            "price": _price(order.price, tick),
            "quantity": order.visible,
            "all_or_none": order.type == "aon",
        }
        for order in sorted(orders, key=lambda order: order.priority)
    ]


def market_trade(trade: models.Trade) -> Data:
    price = str(shown_price(trade.price, trade.contract.tick))
    return {"id": trade.reference, "price": price, "quantity": trade.quantity, "origin": trade.origin}


def own_order(order: Order, ref: str, session: Session, tick: Decimal) -> Data:
    shown = order.status == "open" and market_data.is_book_visible(session)
    return {
        "id": order.id,
        "ref": ref,
        "side": _side(order),
        "type": order.type,
        "validity": order.validity,
        "price": None if order.type == "market" else _price(order.price, tick),
        "quantity": order.quantity,
        "filled": order.filled,
        "status": order.status,
        "reason": order.reason,
        "line": str(order.priority) if shown else None,
    }


def own_trade(trade: models.Trade, side: str) -> Data:
    buys = side == "buy"
    order = trade.buy_order if buys else trade.sell_order
    return market_trade(trade) | {
        "side": side,
        "volume_mwh": trade.volume_mwh,
        "portfolio": (trade.buyer_portfolio if buys else trade.seller_portfolio).name,
        "order": order.pk if order else None,
        "ref": order.ref if order else None,
        "imported": trade.imported,
    }


def _side(order: Order) -> str:
    return "buy" if order.buy else "sell"


def _price(milli: int, tick: Decimal) -> str:
    return str(shown_price(from_milli(milli), tick))
