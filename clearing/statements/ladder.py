"""Open positions, one contract to a row."""

from collections import Counter, defaultdict
from dataclasses import dataclass

from agents.models import Portfolio
from clearing.end_of_day.queries import LivePosition, live_positions
from products.listings import Listing
from products.models import Contract


@dataclass(frozen=True)
class Rung:
    listing: Listing
    days_left: int
    # MWh a day in each portfolio of the ladder, by name.
    portfolios: dict[str, int]

    @property
    def quantities(self) -> list[int]:
        """For templates, where `portfolios.values` would find a portfolio of that name."""
        return list(self.portfolios.values())

    @property
    def net(self) -> int:
        return sum(self.portfolios.values())

    @property
    def open_mwh(self) -> int:
        return self.net * self.days_left


@dataclass(frozen=True)
class OpenInterest:
    listing: Listing
    quantity: int
    open_mwh: int
    agents_long: int
    agents_short: int


def segments_in_use() -> list[str]:
    """Each segment costs several queries, so those in which nothing was ever traded are not asked."""
    return list(Contract.objects.values_list("segment", flat=True).distinct())


def ladder_of(agent_id: int) -> list[Rung]:
    positions = live_positions(agent_id, segments_in_use())
    used = Portfolio.objects.filter(pk__in={each.portfolio_id for each in positions}).order_by("pk")
    names = dict(used.values_list("pk", "name"))
    return [
        Rung(
            listing,
            _days_left(held[0]),
            dict.fromkeys(names.values(), 0) | {names[each.portfolio_id]: each.quantity for each in held},
        )
        for listing, held in _by_listing(positions).items()
    ]


def open_interest() -> list[OpenInterest]:
    """The sum of the long positions, once each agent's portfolios are netted."""
    rows = []
    for listing, held in _by_listing(live_positions(None, segments_in_use())).items():
        nets: Counter[int] = Counter()
        for each in held:
            nets[each.agent_id] += each.quantity
        if quantity := (+nets).total():
            rows.append(OpenInterest(listing, quantity, quantity * _days_left(held[0]), len(+nets), len(-nets)))
    return rows


def _by_listing(positions: list[LivePosition]) -> dict[Listing, list[LivePosition]]:
    grouped = defaultdict(list)
    for position in positions:
        grouped[position.listing].append(position)
    return grouped


def _days_left(position: LivePosition) -> int:
    return (position.listing.last_delivery - position.first_open_day).days + 1
