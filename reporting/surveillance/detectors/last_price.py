"""An agent's late purchases raised the last price (rule 7.5.1), or its late sales lowered it."""

from collections import defaultdict
from collections.abc import Iterator

from common.money import from_milli
from reporting.surveillance.detectors.distance import is_far
from reporting.surveillance.facts import Deal, Finding, SessionFacts
from reporting.surveillance.models import Thresholds
from trading.engine import prices
from trading.units import MINUTE


def find(facts: SessionFacts, limits: Thresholds) -> Iterator[Finding]:
    """Works the price out again for each agent that traded late, so it costs trades times such agents."""
    counted = [deal for deal in facts.deals if deal.origin != "otc" and not deal.cancelled]
    last = prices.figures(counted, facts.quotes, facts.price_rules).last
    if last is None:
        return
    since = facts.closed_at - limits.last_price_minutes * MINUTE
    late: dict[tuple[int, int], list[Deal]] = defaultdict(list)
    for deal in counted:
        if deal.at >= since:
            late[deal.buyer, 1].append(deal)
            late[deal.seller, -1].append(deal)
    for (agent, direction), own in late.items():
        references = {deal.reference for deal in own}
        others = [deal for deal in counted if deal.reference not in references]
        without, basis = prices.figures(others, facts.quotes, facts.price_rules).last, "without"
        if without is None:
            without, basis = _price_before(facts, since)
        if without is None or (last - without) * direction <= 0:
            continue
        if is_far(last, without, limits.last_price_percent, limits.last_price_amount):
            figures = {
                "last": from_milli(last),
                basis: from_milli(without),
                "distance": from_milli(abs(last - without)),
            }
            yield Finding(str(agent), own[0].at, (agent,), figures, own)


def _price_before(facts: SessionFacts, at: int) -> tuple[int | None, str]:
    best = facts.best_at(at - 1)
    if best.bid is not None and best.ask is not None:
        return (best.bid + best.ask) // 2, "midpoint"
    return facts.previous_price, "previous"
