"""The panels of an agent's open orders and its trades. A busy agent's are read again for nearly every poll."""

from datetime import date
from functools import lru_cache
from typing import Any

from django.db.models import F

from agents.access import Actor
from common.compiled import QUERIES_KEPT, CompiledQuery
from common.money import shown_price
from products.venues import get_segment
from trading.models import Order
from trading.own_trades import own_trades, with_counterparties

LATEST_TRADES = 50
CONTRACT = ("contract__code", "contract__tick", "contract__segment")
ORDER_FIELDS = ("id", "side", "type", "validity", "quantity", "filled", "peak", "step", "algorithm", "case_number")
TRADE_FIELDS = ("time", "side", "quantity", "volume_mwh", "origin")

Row = dict[str, Any]


def orders(actor: Actor) -> list[Row]:
    """Newest first."""
    return [
        {
            **dict(zip(ORDER_FIELDS, fields, strict=True)),
            "product": code,
            "price": None if price is None else shown_price(price, tick),
            # Where auctions are held, the numbers would count the orders that a call hides (rule 4.4.1.3).
            "priority_number": priority if get_segment(segment).bilateral else None,
        }
        for _entered_at, *fields, code, tick, segment, price, priority in sorted(
            _open_orders(actor.agent_id)(), reverse=True
        )
    ]


def trades(actor: Actor, today: date) -> list[Row]:
    """Newest first."""
    rows = _latest_trades(actor, today)()
    names = _counterparties(actor, [pk for *_fields, segment, pk in rows if get_segment(segment).bilateral])
    return [
        {
            **dict(zip(TRADE_FIELDS, fields, strict=True)),
            "id": reference,
            "product": code,
            "price": shown_price(price, tick),
            "cancelled": cancelled_at is not None,
            "counterparty": names.get(pk),
        }
        for *fields, reference, price, cancelled_at, code, tick, _segment, pk in rows
    ]


def _counterparties(actor: Actor, trade_ids: list[int]) -> dict[int, str]:
    named = with_counterparties(own_trades(actor).filter(pk__in=trade_ids)) if trade_ids else []
    return {trade.pk: trade.counterparty["name"] for trade in named if trade.counterparty}


@lru_cache(QUERIES_KEPT)
def _open_orders(agent_id: int) -> CompiledQuery:
    # `+ 0` keeps the database on the index of open orders, and off that of all the agent has ever entered.
    own = Order.objects.alias(owner=F("agent_id") + 0).filter(status=Order.Status.OPEN, owner=agent_id)
    return CompiledQuery(own.values_list("entered_at", *ORDER_FIELDS, *CONTRACT, "price", "priority"))


@lru_cache(QUERIES_KEPT)
def _latest_trades(actor: Actor, day: date) -> CompiledQuery:
    own = own_trades(actor).filter(day=day).order_by("-time", "-pk")
    columns = (*TRADE_FIELDS, "reference", "price", "cancelled_at", *CONTRACT, "pk")
    return CompiledQuery(own.values_list(*columns)[:LATEST_TRADES])
