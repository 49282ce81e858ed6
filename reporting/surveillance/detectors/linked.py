"""Trades between agents that are linked, or have one representative."""

from collections import defaultdict
from collections.abc import Iterator

from reporting.surveillance.facts import Deal, Finding, SessionFacts
from reporting.surveillance.models import Thresholds


def find(facts: SessionFacts, limits: Thresholds) -> Iterator[Finding]:
    between: dict[tuple[int, ...], list[Deal]] = defaultdict(list)
    for deal in facts.deals:
        between[tuple(sorted((deal.buyer, deal.seller)))].append(deal)
    total = sum(deal.quantity for deal in facts.deals)
    for (one, other), deals in between.items():
        ties = facts.ties.get(one, set()) & facts.ties.get(other, set())
        quantity = sum(deal.quantity for deal in deals)
        if ties and quantity >= limits.linked_quantity:
            figures = {"quantity": quantity, "session_quantity": total}
            yield Finding(f"{one}-{other}", deals[0].at, (one, other), figures, deals, ties=sorted(ties))
