"""Positions, worked out from standing trades and from what participants have stated. Long is positive."""

from collections import Counter
from datetime import date
from typing import NamedTuple

from django.db.models import Min, QuerySet, Sum

from clearing.position_reports.models import OWN, StatedPosition
from trading.models import Trade

# A participant's id and a contract's.
Account = tuple[int, int]


class Holding(NamedTuple):
    agent_id: int
    contract_id: int
    client: str


def standing_trades(segment: str, day: date) -> QuerySet[Trade]:
    """Those that make up the day's positions: a position lasts until its last day of delivery."""
    return Trade.objects.standing().filter(contract__segment=segment, day__lte=day, contract__last_delivery__gte=day)


def net_of(trades: QuerySet[Trade]) -> Counter[Account]:
    net: Counter[Account] = Counter()
    for party, sign in (("buyer", 1), ("seller", -1)):
        for agent_id, contract_id, total in trades.values_list(party, "contract").annotate(total=Sum("quantity")):
            net[agent_id, contract_id] += sign * total
    return net


def holdings_on(segment: str, day: date, without: QuerySet[Trade] | None = None) -> dict[Holding, int]:
    """Every position at the day's close that is not zero.

    Nothing in the result depends on the trades in `without`: a figure stated since one of them is passed over too.
    """
    trades = standing_trades(segment, day)
    hidden_since: dict[Account, date] = {}
    if without is not None:
        hidden_since = _first_days(without)
        trades = trades.exclude(pk__in=without.values("pk"))
    net = net_of(trades)
    stated = StatedPosition.objects.filter(contract__segment=segment, day__lte=day, contract__last_delivery__gte=day)
    latest = {
        Holding(each.agent_id, each.contract_id, each.client): each
        for each in stated.order_by("day", "pk")
        if each.day < hidden_since.get((each.agent_id, each.contract_id), date.max)
    }
    for (agent_id, contract_id, client), each in latest.items():
        if client == OWN:
            since = net_of(trades.filter(contract_id=contract_id, day__gt=each.day))
            net[agent_id, contract_id] = each.quantity + since[agent_id, contract_id]
    held = Counter({Holding(*account, OWN): quantity for account, quantity in net.items()})
    for holding, each in latest.items():
        if holding.client != OWN:
            held[holding] = each.quantity
            held[holding._replace(client=OWN)] -= each.quantity
    return {holding: quantity for holding, quantity in sorted(held.items()) if quantity}


def _first_days(trades: QuerySet[Trade]) -> dict[Account, date]:
    first: dict[Account, date] = {}
    for party in ("buyer", "seller"):
        for agent_id, contract_id, day in trades.order_by().values_list(party, "contract").annotate(first=Min("day")):
            first[agent_id, contract_id] = min(day, first.get((agent_id, contract_id), day))
    return first
