"""What each notification should say, from the trades that stand. Cascades move no gas, so they play no part."""

from collections import Counter, defaultdict
from collections.abc import Collection
from datetime import date
from typing import NamedTuple

from django.db.models import Sum

from clearing.notifications.models import Notification, NotifiedQuantity
from clearing.notifications.own_clearing import own_segments
from products.models import Contract
from products.venues import segments_with
from trading.models import Trade

# MWh bought less MWh sold, by the agent's id.
Nets = dict[int, int]


class Subject(NamedTuple):
    """What the versions of one notification have in common."""

    gas_day: date
    place: str
    ccp_segment: str = ""


class Notified(NamedTuple):
    version: int
    nets: Nets


def traded_on(gas_days: Collection[date]) -> dict[Subject, Nets]:
    """Agents whose trades net to nothing are left out."""
    delivering = Contract.objects.filter(first_delivery__lte=max(gas_days), last_delivery__gte=min(gas_days))
    delivering = delivering.exclude(segment__in=segments_with("bilateral"))
    by_contract: dict[int, Counter[int]] = defaultdict(Counter)
    trades = Trade.objects.standing().filter(contract__in=delivering)
    # Both sides in one query, or a trade made between two would be seen on one side only.
    sides = [
        trades.values_list("contract", side).annotate(net=Sum("quantity") * sign)
        for side, sign in (("buyer", 1), ("seller", -1))
    ]
    for contract_id, agent_id, net in sides[0].union(sides[1], all=True):
        by_contract[contract_id][agent_id] += net
    contracts = [each for each in delivering if each.pk in by_contract]
    totals: dict[Subject, Counter[int]] = defaultdict(Counter)
    for gas_day in gas_days:
        ours = own_segments(gas_day)
        for contract in contracts:
            if contract.first_delivery <= gas_day <= contract.last_delivery:
                subject = Subject(gas_day, contract.place, "" if contract.segment in ours else contract.segment)
                totals[subject].update(by_contract[contract.pk])
    return {subject: without_zeros(nets) for subject, nets in totals.items()}


def notified_on(gas_days: Collection[date]) -> dict[Subject, Notified]:
    """The latest version of each."""
    versions = Notification.objects.filter(gas_day__in=gas_days).order_by("version")
    latest = {Subject(each.gas_day, each.place, each.ccp_segment): each for each in versions}
    nets: dict[int, Nets] = defaultdict(dict)
    quantities = NotifiedQuantity.objects.filter(notification__in=latest.values())
    for notification_id, agent_id, net in quantities.values_list("notification", "agent", "net_mwh"):
        nets[notification_id][agent_id] = net
    return {subject: Notified(each.version, nets[each.pk]) for subject, each in latest.items()}


def without_zeros(nets: Nets) -> Nets:
    return {agent_id: net for agent_id, net in nets.items() if net}
