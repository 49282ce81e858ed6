"""What goes into a message, in the words of docs/ccp.md."""

from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from agents.models import Agent
from common.clock import MARKET_ZONE
from trading.models import DailyPrice, Trade

Item = dict[str, Any]

_TRADE_COLUMNS = {
    "id": "reference",
    "day": "day",
    "time": "time",
    "origin": "origin",
    "contract": "contract__code",
    "place": "contract__place",
    "first_delivery": "contract__first_delivery",
    "last_delivery": "contract__last_delivery",
    "price": "price",
    "quantity": "quantity",
    "volume_mwh": "volume_mwh",
    "buyer": "buyer__eic",
    "buyer_portfolio": "buyer_portfolio__name",
    "seller": "seller__eic",
    "seller_portfolio": "seller_portfolio__name",
}


def own_trades(segment: str) -> QuerySet[Trade]:
    """The CCP hears of an imported trade from the platform on which it was made."""
    return Trade.objects.filter(contract__segment=segment, imported=False)


def of_trades(trades: QuerySet[Trade]) -> list[Item]:
    return _read(trades, _TRADE_COLUMNS)


def of_cancellations(trades: QuerySet[Trade]) -> list[Item]:
    return _read(trades, _TRADE_COLUMNS | {"cancelled_at": "cancellation__at"})


def of_price(price: DailyPrice) -> Item:
    contract = price.contract
    return {
        "day": price.day,
        "contract": contract.code,
        "place": contract.place,
        "first_delivery": contract.first_delivery,
        "last_delivery": contract.last_delivery,
        "last_price": None if price.last is None else f"{price.last:.3f}",
        "version": price.version,
    }


def of_agent(agent: Agent, **dates: object) -> Item:
    return {"eic": agent.eic, "name": agent.name, "vat_id": agent.vat_id, "lei": agent.lei, **dates}


def _read(trades: QuerySet[Trade], columns: dict[str, str]) -> list[Item]:
    items = [dict(zip(columns, row, strict=True)) for row in trades.order_by("pk").values_list(*columns.values())]
    for item in items:
        item["price"] = f"{item['price']:.3f}"
        for name in ("time", "cancelled_at"):
            if isinstance(item.get(name), datetime):
                item[name] = item[name].astimezone(MARKET_ZONE)
    return items
