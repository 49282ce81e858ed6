"""What deliveries are valued at beside their own cost: index prices, and the imbalance tariff (OMIP, clause 20)."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from agents.authorisations.conditions import restrictions_of
from agents.authorisations.models import Level
from clearing import ledger
from common import audit
from common.errors import BadFields
from common.locking import back_office_transaction
from common.models import User
from common.money import to_milli
from products.switching.running import running_segments
from products.venues import venue_of_segment
from trading.models import IndexPrice


class Rate(NamedTuple):
    name: str
    gas_day: date


def tariff_of(segment: str) -> str | None:
    """The name under which the segment's imbalance tariff is kept among the index prices, if it applies one."""
    return f"{segment.upper()}-IMBALANCE" if venue_of_segment(segment).segments[segment].imbalance_tariff else None


def names_in_use() -> list[str]:
    names = set()
    for segment in running_segments():
        families = venue_of_segment(segment).families.values()
        names |= {tariff_of(segment), *(family.index for family in families if family.segment == segment)}
    return sorted(filter(None, names))


def fix_rates(segment: str, deliveries: Iterable[ledger.Delivery]) -> tuple[dict[str, Any], list[Rate]]:
    """What these deliveries need, in the form of `ClearingDay.fixings`, and what is missing of it."""
    tariff, restrictions = tariff_of(segment), cache(restrictions_of)
    needed, lost = set(), set()
    for each in deliveries:
        if not each.quantity:
            continue
        if each.contract.index:
            needed.add(Rate(each.contract.index, each.gas_day))
        periods = restrictions(each.holder[0]).areas.get(each.contract.place, ()) if tariff else ()
        if tariff and any(first <= each.gas_day <= last and level == Level.NONE for first, last, level in periods):
            needed.add(Rate(tariff, each.gas_day))
            lost.add((each.holder[0], each.gas_day.isoformat()))
    published = IndexPrice.objects.filter(
        index__in={rate.name for rate in needed}, day__in={rate.gas_day for rate in needed}
    )
    known = {Rate(each.index, each.day): to_milli(each.price) for each in published if each.price is not None}
    prices = [(rate.name, rate.gas_day.isoformat(), known[rate]) for rate in sorted(needed & known.keys())]
    return {"prices": prices, "lost_standing": sorted(lost)}, sorted(needed - known.keys())


def rates_from(segment: str, fixings: dict[str, Any]) -> ledger.Rates:
    prices = {(name, date.fromisoformat(day)): price for name, day, price in fixings["prices"]}
    lost = {(agent, date.fromisoformat(day)) for agent, day in fixings["lost_standing"]}
    tariff = tariff_of(segment)
    return ledger.Rates(
        indices=prices,
        imbalance_tariffs={day: price for (name, day), price in prices.items() if name == tariff},
        lost_standing=lambda holder, gas_day: (holder[0], gas_day) in lost,
    )


@back_office_transaction()
def enter_rate(user: User, index: str, day: date, price: Decimal, source: str) -> None:
    """A day that is already cleared keeps the price that it used."""
    if index not in names_in_use():
        raise BadFields({"index": _("No contract that is traded here settles at %s.") % index})
    entered, _created = IndexPrice.objects.update_or_create(
        index=index, day=day, defaults={"price": price, "source": source, "file_name": ""}
    )
    audit.record(user, "index.entered", entered, price=str(price), source=source)
