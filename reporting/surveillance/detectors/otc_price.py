"""An OTC trade whose price was far from the book's when it was registered."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence

from common.money import from_milli
from reporting.surveillance.detectors.distance import is_far
from reporting.surveillance.facts import Deal, Finding, SessionFacts
from reporting.surveillance.models import Thresholds


def find(facts: SessionFacts, limits: Thresholds) -> Iterator[Finding]:
    matched = [deal for deal in facts.deals if deal.sequence is not None and not deal.cancelled]
    for deal in facts.deals:
        if deal.origin == "otc":
            at = deal.registered_at or deal.at
            reference, basis = _reference(facts, matched, deal.price, at)
            if reference is not None and is_far(
                deal.price, reference, limits.otc_price_percent, limits.otc_price_amount
            ):
                figures = {"price": deal.price, basis: reference, "distance": abs(deal.price - reference)}
                in_euros = {name: from_milli(price) for name, price in figures.items()}
                yield Finding(deal.reference, at, (deal.buyer, deal.seller), in_euros, [deal])


def _reference(facts: SessionFacts, matched: Sequence[Deal], price: int, at: int) -> tuple[int | None, str]:
    _since, bid, ask = facts.best_at(at)
    if bid is not None and price < bid:
        return bid, "bid"
    if ask is not None and price > ask:
        return ask, "ask"
    if bid is not None and ask is not None:
        return None, ""
    if place := bisect_right(matched, at, key=lambda deal: deal.at):
        return matched[place - 1].price, "latest_trade"
    return facts.previous_price, "previous"
