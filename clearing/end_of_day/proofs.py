"""Checks the stored records against the trades and each other, without the ledger's arithmetic."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import Any

from django.db.models import Sum

from clearing.end_of_day.intake import NOTHING, Horizon, intake
from clearing.end_of_day.models import CascadeLeg, ClearingDay, Delivery, Margin, Position
from clearing.end_of_day.naming import Names
from clearing.end_of_day.queries import last_cleared
from common.proofs import proof
from products.catalogue import Listing
from products.periods import DAY
from products.venues import all_segments


class Profile:
    """MWh on each gas day, by any key, held as the steps from one day to the next."""

    def __init__(self) -> None:
        self.steps: Counter[tuple[Any, ...]] = Counter()

    def add(self, portfolio: int, contract: Listing, quantity: int, first: date, last: date) -> None:
        if first <= last:
            self.steps[portfolio, contract.family, contract.place, first] += quantity
            self.steps[portfolio, contract.family, contract.place, last + DAY] -= quantity

    def first_days_off_nil(self) -> Iterator[tuple[int, str, date]]:
        off = sorted(key for key, step in self.steps.items() if step)
        for (portfolio, family, _place), keys in groupby(off, key=lambda key: key[:3]):
            yield portfolio, family, next(keys)[3]


def _cleared() -> Iterator[tuple[Names, ClearingDay]]:
    return ((Names(segment), latest) for segment in all_segments() if (latest := last_cleared(segment)))


def _traded(names: Names, latest: ClearingDay) -> Counter[tuple[int, Listing]]:
    traded: Counter[tuple[int, Listing]] = Counter()
    trades = intake(names.segment, NOTHING, Horizon.of(latest)).fresh
    for party, sign in (("buyer_portfolio", 1), ("seller_portfolio", -1)):
        for portfolio, contract, quantity in trades.values_list(party, "contract").annotate(Sum("quantity")).iterator():
            traded[portfolio, names.position(contract)] += sign * quantity
    return traded


@proof("Clearing: positions follow from trades")
def positions_follow_from_trades() -> Iterator[str]:
    for names, latest in _cleared():
        expected = _traded(names, latest)
        legs = CascadeLeg.objects.filter(clearing_day__segment=names.segment).values_list("portfolio", "contract")
        for portfolio, contract_id, quantity in legs.annotate(Sum("quantity")).iterator():
            expected[portfolio, names.listing(contract_id)] += quantity
        rows = Position.objects.filter(contract__segment=names.segment).values_list("portfolio", "contract", "quantity")
        held = {(portfolio, names.listing(contract_id)): quantity for portfolio, contract_id, quantity in rows}
        for portfolio, contract in expected.keys() | held.keys():
            stored, due = held.get((portfolio, contract), 0), expected[portfolio, contract]
            if contract.last_delivery > latest.day and stored != due:
                yield f"Portfolio {portfolio} holds {stored} of {contract}, but its trades and cascades make {due}."


@proof("Clearing: cascades change nobody's MWh")
def cascades_keep_the_gas() -> Iterator[str]:
    for names, _latest in _cleared():
        legs = CascadeLeg.objects.filter(clearing_day__segment=names.segment).order_by("day", "parent")
        rows = legs.values_list("day", "parent", "portfolio", "contract", "quantity").iterator()
        for (day, parent), group in groupby(rows, key=lambda row: row[:2]):
            profile = Profile()
            for _day, _parent, portfolio, contract_id, quantity in group:
                contract = names.listing(contract_id)
                profile.add(portfolio, contract, quantity, contract.first_delivery, contract.last_delivery)
            for portfolio, _family, gas_day in profile.first_days_off_nil():
                yield f"The cascade of {names.listing(parent)} on {day} changes portfolio {portfolio} on {gas_day}."


@proof("Clearing: cash nets to zero")
def cash_nets_to_zero() -> Iterator[str]:
    net: dict[int, Decimal] = {}
    for model, column, sign in ((Margin, "amount", 1), (Delivery, "value", 1), (Delivery, "imbalance", -1)):
        for day_id, total in model.objects.values_list("clearing_day").annotate(Sum(column)):
            net[day_id] = net.get(day_id, Decimal(0)) + sign * total
    for day in ClearingDay.objects.filter(pk__in=[day_id for day_id, total in net.items() if total]).order_by("day"):
        yield f"The margin and delivery values of {day} add up to {net[day.pk]} €."


@proof("Clearing: all that was traded is delivered")
def nothing_stays_open() -> Iterator[str]:
    for names, latest in _cleared():
        past = Position.objects.filter(contract__segment=names.segment, contract__last_delivery__lte=latest.day)
        for portfolio, code in past.values_list("portfolio", "contract__code"):
            yield f"Portfolio {portfolio} still holds {code} after its last gas day."
        profile = Profile()
        for (portfolio, contract), quantity in _traded(names, latest).items():
            profile.add(portfolio, contract, quantity, contract.first_delivery, min(contract.last_delivery, latest.day))
        deliveries = Delivery.objects.filter(clearing_day__segment=names.segment)
        rows = deliveries.values_list("portfolio", "contract", "gas_day", "quantity_mwh")
        for portfolio, contract_id, gas_day, quantity in rows.iterator():
            profile.add(portfolio, names.listing(contract_id), -quantity, gas_day, gas_day)
        for portfolio, family, gas_day in profile.first_days_off_nil():
            yield f"What portfolio {portfolio} was delivered in {family} on {gas_day} is not what it traded."
