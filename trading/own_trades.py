"""An agent's trades as it may see them: its own side, and the counterparty only in a bilateral segment."""

from collections.abc import Iterable
from typing import Any

from django.db.models import Case, F, QuerySet, Value, When
from django.db.models.expressions import Combinable

from agents.access import Actor, owned_by
from trading.confirmations.parties import parties_of
from trading.models import Trade


def own_trades(actor: Actor) -> QuerySet[Trade]:
    """Each trade has `side`, `ref`, `order`, `portfolio` and `cancelled_at` besides its fields."""

    def own(as_buyer: Combinable, as_seller: Combinable) -> Case:
        return Case(When(buyer_id=actor.agent_id, then=as_buyer), default=as_seller)

    return owned_by(actor, Trade.objects.select_related("contract")).annotate(
        side=own(Value("buy"), Value("sell")),
        ref=own(F("buy_order__ref"), F("sell_order__ref")),
        order=own(F("buy_order__id"), F("sell_order__id")),
        portfolio=own(F("buyer_portfolio__name"), F("seller_portfolio__name")),
        cancelled_at=F("cancellation__at"),
    )


def with_counterparties(trades: Iterable[Any]) -> list[Any]:
    """Gives each of a page of `own_trades` a `counterparty`: a `Party`, or None where trading stays anonymous."""
    page = list(trades)
    parties = parties_of(page)
    for trade in page:
        trade.counterparty = parties[trade.pk].facing(trade.side) if trade.pk in parties else None
    return page
