"""Orders and trades are too many to compare text in each. A search finds the ids in the small tables first."""

import re

from django.db.models import Q, QuerySet
from django.utils.text import smart_split

from agents.models import Agent
from products.models import Contract
from trading.algorithms.models import Algorithm
from trading.models import Order, Trade


def search_orders(orders: QuerySet[Order], text: str) -> QuerySet[Order]:
    # Naming every agent lets the index on (agent, ref) serve.
    named = Q(agent__in=list(Agent.objects.values_list("pk", flat=True)), ref=text)
    if re.fullmatch(r"[0-9]{1,18}", text):
        named |= Q(pk=int(text))
    if ids := list(Order.objects.filter(named).values_list("pk", flat=True)):
        return orders.filter(pk__in=ids)
    for word in _words(text):
        codes = list(Algorithm.objects.filter(code__iexact=word).values_list("code", flat=True))
        orders = orders.filter(Q(agent__in=_agents(word)) | Q(contract__in=_contracts(word)) | Q(algorithm__in=codes))
    return orders


def search_trades(trades: QuerySet[Trade], text: str) -> QuerySet[Trade]:
    named = Q(reference__in={text, text.upper()})
    if Trade.objects.filter(named).exists():
        return trades.filter(named)
    for word in _words(text):
        agents = _agents(word)
        trades = trades.filter(Q(buyer__in=agents) | Q(seller__in=agents) | Q(contract__in=_contracts(word)))
    return trades


def _words(text: str) -> list[str]:
    return [word.strip("\"'") for word in smart_split(text)]


def _agents(word: str) -> list[int]:
    return list(Agent.objects.filter(Q(name__icontains=word) | Q(eic=word.upper())).values_list("pk", flat=True))


def _contracts(word: str) -> list[int]:
    return list(Contract.objects.filter(code__icontains=word).values_list("pk", flat=True))
