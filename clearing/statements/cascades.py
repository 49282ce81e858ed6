"""An agent's cascade legs, and the way from a contract back to those that it came from."""

from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import Q, QuerySet

from clearing.end_of_day.models import CascadeLeg, ClearingDay
from clearing.end_of_day.naming import listing_on
from common.revision import current_revision
from products.catalogue import catalogue
from products.models import Contract


class NamedLeg(NamedTuple):
    """With the codes that its contracts had on its day."""

    leg: CascadeLeg
    parent_code: str
    code: str


def legs_of(agent_id: int, code: str = "") -> QuerySet[CascadeLeg]:
    """With a contract's code, only its own cascade and the legs that led to it, through any number of parents."""
    # Naming the days lets the database use the index, which begins with them.
    legs = CascadeLeg.objects.filter(clearing_day__in=ClearingDay.objects.cleared(), agent_id=agent_id)
    if code:
        links, revision = set(legs.values_list("parent", "contract").distinct()), current_revision()
        contracts = Contract.objects.filter(pk__in={pk for link in links for pk in link})
        traced = {contract.pk for contract in contracts if code in _codes(contract, revision)}
        line = set(traced)
        while parents := {parent for parent, child in links if child in line} - line:
            line |= parents
        legs = legs.filter(Q(contract__in=line) | Q(parent__in=traced))
    return legs.select_related("parent", "contract", "portfolio")


def named(legs: Iterable[CascadeLeg]) -> list[NamedLeg]:
    revision = current_revision()
    return [
        NamedLeg(leg, *(listing_on(contract, leg.day, revision).code for contract in (leg.parent, leg.contract)))
        for leg in legs
    ]


def _codes(contract: Contract, revision: int) -> list[str]:
    position = contract.family, contract.first_delivery, contract.last_delivery, contract.place
    return [listing.code for listing in catalogue(contract.venue, revision).listings_of(*position)]
