"""An agent that enters and modifies a great many orders for each trade that it makes in the book."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from reporting.surveillance.facts import Deal, Finding, OrderEvent, SessionFacts
from reporting.surveillance.models import Thresholds


def find(facts: SessionFacts, limits: Thresholds) -> Iterator[Finding]:
    sent: dict[int, list[OrderEvent]] = defaultdict(list)
    for event in facts.events:
        sent[event.owner].append(event)
    traded: dict[int, list[Deal]] = defaultdict(list)
    for deal in facts.deals:
        if deal.sequence is not None:
            traded[deal.buyer].append(deal)
            traded[deal.seller].append(deal)
    for agent, events in sent.items():
        actions, deals = Counter(event.action for event in events), traded[agent]
        orders = actions["entered"] + actions["modified"]
        per_trade = orders // max(len(deals), 1)
        if orders >= limits.order_ratio_orders and per_trade >= limits.order_ratio_per_trade:
            figures = {"orders": orders, "withdrawals": actions["withdrawn"], "trades": len(deals), "ratio": per_trade}
            yield Finding(str(agent), events[0].at, (agent,), figures, deals, events)
