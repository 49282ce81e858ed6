"""An agent's purchases less its sales, by contract: today's, and overall."""

import time
from collections import Counter
from datetime import date
from functools import lru_cache
from typing import Any

from django.db.models import Case, F, Sum, When

from agents.access import Actor, owned_by
from common.compiled import QUERIES_KEPT, CompiledQuery
from trading.models import Trade, TradeCancellation
from trading.screen.memo import Memo
from trading.signals import positions_wanted

# Clearing's answer costs many queries. Between two of them, today's trades are added to what it said.
CLEARING_RECHECK_SECONDS = 900

_brought_forward: Memo[Counter[str]] = Memo()


def positions(actor: Actor, today: date) -> list[dict[str, Any]]:
    """Those traded today come first."""
    age = (time.monotonic() + 37 * actor.agent_id) // CLEARING_RECHECK_SECONDS
    cancelled = len(_cancelled_trades(actor)())
    before = _brought_forward.get(actor.eic, (today, age, cancelled), lambda: _before_today(actor, today))
    traded = _traded_on(actor, today)
    return [
        {"product": code, "today": traded.get(code), "overall": before[code] + traded.get(code, 0)}
        for code in traded | before
    ]


@lru_cache(QUERIES_KEPT)
def _cancelled_trades(actor: Actor) -> CompiledQuery:
    cancellations = TradeCancellation.objects.values("trade")
    return CompiledQuery(owned_by(actor, Trade.objects.filter(pk__in=cancellations)).values_list("pk"))


def _traded_on(actor: Actor, day: date) -> dict[str, int]:
    return dict(_net_by_contract(actor, day)())


@lru_cache(QUERIES_KEPT)
def _net_by_contract(actor: Actor, day: date) -> CompiledQuery:
    signed = Case(When(buyer_id=actor.agent_id, then=F("quantity") * 1), default=F("quantity") * -1)
    trades = owned_by(actor, Trade.objects.standing()).filter(day=day)
    return CompiledQuery(trades.values_list("contract__code").annotate(net=Sum(signed)).order_by("contract__code"))


def _before_today(actor: Actor, today: date) -> Counter[str]:
    while True:
        traded = _traded_on(actor, today)
        held: Counter[str] = Counter()
        for _receiver, answer in positions_wanted.send(None, agent_id=actor.agent_id):
            held.update(answer)
        # A trade made between these reads would count twice, or not at all.
        if _traded_on(actor, today) == traded:
            held.subtract(traded)
            return Counter({code: quantity for code, quantity in held.items() if quantity})
