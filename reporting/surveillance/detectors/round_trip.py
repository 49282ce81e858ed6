"""One agent sells to another and soon buys as much back from it, at about the same price."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from reporting.surveillance.facts import Deal, Finding, SessionFacts
from reporting.surveillance.models import Thresholds
from trading.units import MINUTE

# A leg is compared with so many of the pair's latest unmatched ones, which keeps the work linear.
LEGS_REMEMBERED = 100


class Leg(NamedTuple):
    """What one order or registration traded between two agents, in however many fills."""

    deals: list[Deal]
    quantity: int
    value: int

    @property
    def price(self) -> Fraction:
        return Fraction(self.value, self.quantity)


def find(facts: SessionFacts, limits: Thresholds) -> Iterator[Finding]:
    unmatched: dict[tuple[int, int], deque[Leg]] = defaultdict(lambda: deque(maxlen=LEGS_REMEMBERED))
    trips: dict[tuple[int, ...], list[tuple[Leg, Leg]]] = defaultdict(list)
    for back in _legs(facts.deals):
        seller, buyer = back.deals[0].seller, back.deals[0].buyer
        earlier = unmatched[buyer, seller]
        while earlier and back.deals[0].at - earlier[0].deals[0].at > limits.round_trip_minutes * MINUTE:
            earlier.popleft()
        if out := next((leg for leg in reversed(earlier) if _undoes(leg, back, limits)), None):
            earlier.remove(out)
            trips[tuple(sorted((seller, buyer)))].append((out, back))
        else:
            unmatched[seller, buyer].append(back)
    for (one, other), found in trips.items():
        deals = sorted((deal for trip in found for leg in trip for deal in leg.deals), key=lambda deal: deal.at)
        figures = {"trips": len(found), "returned": sum(min(out.quantity, back.quantity) for out, back in found)}
        yield Finding(f"{one}-{other}", deals[0].at, (one, other), figures, deals)


def _legs(deals: Sequence[Deal]) -> Iterator[Leg]:
    fills: dict[tuple[object, ...], list[Deal]] = defaultdict(list)
    for deal in deals:
        fills[deal.sequence or deal.reference, deal.seller, deal.buyer].append(deal)
    for same in fills.values():
        yield Leg(same, sum(deal.quantity for deal in same), sum(deal.price * deal.quantity for deal in same))


def _undoes(out: Leg, back: Leg, limits: Thresholds) -> bool:
    if 100 * abs(out.quantity - back.quantity) > limits.round_trip_quantity_percent * out.quantity:
        return False
    return 100 * abs(out.price - back.price) <= Fraction(limits.round_trip_price_percent) * abs(out.price)
