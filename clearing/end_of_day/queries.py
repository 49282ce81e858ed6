"""Positions as they stand now: those stored, plus the trades and cancellations that are not yet cleared."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from django.db.models import Sum

from clearing.end_of_day.intake import Horizon, intake
from clearing.end_of_day.models import ClearingDay, Delivery, Position
from clearing.end_of_day.naming import listing_on
from common import clock
from common.revision import current_revision
from products.catalogue import Listing
from products.models import Contract
from products.periods import DAY
from products.venues import all_segments

# Agent, portfolio and contract, by id.
Held = Counter[tuple[int, int, int]]


class LivePosition(NamedTuple):
    agent_id: int
    portfolio_id: int
    listing: Listing  # under today's code
    quantity: int
    first_open_day: date  # the first gas day that is not yet cleared as delivered


class NetGas(NamedTuple):
    gas_day: date
    place: str
    agent_id: int
    quantity_mwh: int


def last_cleared(segment: str) -> ClearingDay | None:
    return ClearingDay.objects.cleared().filter(segment=segment).order_by("-day").first()


def live_positions(agent_id: int | None = None, segments: Iterable[str] | None = None) -> list[LivePosition]:
    """In the order of delivery. Closed and delivered positions are left out."""
    revision, today = current_revision(), clock.today()
    positions = []
    for segment in all_segments() if segments is None else segments:
        cleared_until, held, _pending = _read(segment, agent_id)
        contracts = Contract.objects.in_bulk({contract_id for *_holder, contract_id in held})
        listings = {pk: listing_on(contract, today, revision) for pk, contract in contracts.items()}
        merged: Counter[tuple[int, int, Listing]] = Counter()
        for (agent, portfolio, contract_id), quantity in held.items():
            merged[agent, portfolio, listings[contract_id]] += quantity
        positions += [
            LivePosition(agent, portfolio, listing, quantity, max(listing.first_delivery, cleared_until + DAY))
            for (agent, portfolio, listing), quantity in merged.items()
            if quantity and listing.last_delivery > cleared_until
        ]
    return sorted(positions, key=lambda each: (each.listing.first_delivery, each.listing.code, *each[:2]))


def net_gas(
    first_day: date, last_day: date, agent_id: int | None = None, segments: Iterable[str] | None = None
) -> list[NetGas]:
    """Each agent's net MWh by gas day and place, past days included. Nil is left out."""
    net: Counter[tuple[date, str, int]] = Counter()
    for segment in all_segments() if segments is None else segments:
        for gas_day, place, agent, quantity in _gas(segment, agent_id, first_day, last_day):
            net[gas_day, place, agent] += quantity
    return [NetGas(*key, quantity) for key, quantity in sorted(net.items()) if quantity]


def _gas(segment: str, agent_id: int | None, first: date, last: date) -> Iterator[tuple[date, str, int, int]]:
    cleared_until, held, pending = _read(segment, agent_id)
    contracts = Contract.objects.in_bulk({contract_id for *_holder, contract_id in held})
    if first <= cleared_until:
        deliveries = Delivery.objects.filter(
            clearing_day__segment=segment, day__lte=cleared_until, gas_day__range=(first, last)
        )
        own = deliveries if agent_id is None else deliveries.filter(agent_id=agent_id)
        yield from own.values_list("gas_day", "contract__place", "agent").annotate(Sum("quantity_mwh"))
    for key, quantity in held.items():
        contract = contracts[key[2]]
        day = max(first, contract.first_delivery)
        while day <= min(last, contract.last_delivery):
            # The deliveries already hold the stored part of a cleared day.
            yield day, contract.place, key[0], quantity if day > cleared_until else pending[key]
            day += DAY


def _read(segment: str, agent_id: int | None) -> tuple[date, Held, Held]:
    """The last cleared day, all that is held, and the part of it that is not yet cleared."""
    while True:
        cleared = last_cleared(segment)
        pending = _not_cleared(segment, cleared, agent_id)
        held = pending.copy()
        stored = Position.objects.filter(contract__segment=segment)
        own = stored if agent_id is None else stored.filter(agent_id=agent_id)
        for agent, portfolio, contract, quantity in own.values_list("agent", "portfolio", "contract", "quantity"):
            held[agent, portfolio, contract] += quantity
        # A day that was cleared between these reads would count twice.
        if last_cleared(segment) == cleared:
            return Horizon.of(cleared).day, held, pending


def _not_cleared(segment: str, cleared: ClearingDay | None, agent_id: int | None) -> Held:
    held: Held = Counter()
    for trades, sign in intake(segment, Horizon.of(cleared)).signed():
        for party, side in (("buyer", sign), ("seller", -sign)):
            own = trades if agent_id is None else trades.filter(**{party: agent_id})
            totals = own.values_list(party, f"{party}_portfolio", "contract").annotate(Sum("quantity"))
            for agent, portfolio, contract, quantity in totals:
                held[agent, portfolio, contract] += side * quantity
    return held
