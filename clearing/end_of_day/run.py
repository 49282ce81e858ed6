"""The end of day: clears each segment's calendar days in order, as far as they are ready."""

from datetime import date
from typing import NamedTuple

from django.db.models import Min
from django.urls import reverse
from django.utils.translation import gettext_noop

from clearing import ledger
from clearing.end_of_day import inputs
from clearing.end_of_day.intake import Horizon
from clearing.end_of_day.models import ClearingDay
from clearing.end_of_day.naming import Names
from clearing.end_of_day.queries import last_cleared
from clearing.end_of_day.rates import Rate, fix_rates, rates_from
from clearing.end_of_day.timing import is_over
from clearing.end_of_day.writing import write_day
from clearing.settlement_prices import finalising, history
from clearing.settlement_prices.proposal import has_prices
from common import alerts, clock
from common.locking import back_office_transaction
from common.models import Alert
from common.roles import StaffRole
from products.periods import DAY
from products.switching.running import cleared_segments
from products.venues import all_segments
from trading.models import Trade

HELD = gettext_noop("The clearing of %(segment)s for %(day)s is held: %(index)s has no price for %(gas_days)s.")
STAND_INS = gettext_noop("%(segment)s was cleared for %(day)s with stand-ins for the settlement prices of %(codes)s.")
DAYS_NAMED = 5


class Inputs(NamedTuple):
    positions: list[ledger.Position]
    trades: list[ledger.Trade]


def clear_due() -> None:
    """A fault in one segment does not hold up the others."""
    faults = []
    for segment in cleared_segments():
        try:
            clear_segment(segment)
        except Exception as fault:
            faults.append(fault)
    if faults:
        raise faults[0] if len(faults) == 1 else ExceptionGroup("The end of day failed", faults)


def clear_segment(segment: str) -> None:
    names = Names(segment)
    for day in finalising.open_days(segment):
        finalising.finalise_if_due(names, day)
    while (due := next_day(segment)) and due <= clock.today() and _clear(names, due):
        pass


def next_day(segment: str) -> date | None:
    """Clearing begins on the day of the segment's first trade."""
    if latest := ClearingDay.objects.filter(segment=segment).order_by("-day").first():
        return latest.day + DAY if latest.cleared_at else latest.day
    first: date | None = Trade.objects.filter(contract__segment=segment).aggregate(day=Min("day"))["day"]
    return first


def held_alerts(segment: str) -> list[Alert]:
    return list(Alert.objects.filter(key__startswith=f"clearing-held:{segment}:", settled_at=None))


def _clear(names: Names, day: date) -> bool:
    """False if the day must wait."""
    begun = ClearingDay.objects.filter(segment=names.segment, day=day).first()
    if begun is None:
        finalising.finalise_if_due(names, day)
        if not is_over(names, day) or finalising.awaits_prices(names, day):
            return False
    horizon = Horizon.of(begun) if begun else Horizon.now(day)
    before = Horizon.of(last_cleared(names.segment))
    past = history.stored_history()
    positions = inputs.open_positions(names, past, before.day)
    given = Inputs(positions, list(inputs.new_trades(names, before, horizon)))
    if next_day(names.segment) != day:
        return True  # Another worker finished it while we read.
    prices = history.stored_prices(names, day)
    book = names.ledger(past)
    if begun:
        outcome = book.clear(day, *given, prices, rates_from(names.segment, begun.fixings))
        write_day(names, begun, past, positions, outcome)
        return True
    return _begin(names, book, horizon, given, prices)


def _begin(names: Names, book: ledger.Ledger, horizon: Horizon, given: Inputs, final: history.Prices) -> bool:
    segment, day = names.segment, horizon.day
    held = {each.contract for each in given.positions if each.quantity}
    prices = history.with_stand_ins(book, day, final, held, given.trades)
    # Only the outcome tells which rates it needs.
    outcome = book.clear(day, *given, prices, ledger.Rates())
    fixings, missing = fix_rates(segment, outcome.deliveries)
    _report_missing(segment, day, missing)
    if missing:
        return False
    if fixings["prices"]:
        outcome = book.clear(day, *given, prices, rates_from(segment, fixings))
    stand_ins = {contract: price for contract, price in prices.items() if contract not in final}
    with back_office_transaction():
        if next_day(segment) != day or ClearingDay.objects.filter(segment=segment, day=day).exists():
            return True
        begun = ClearingDay.objects.create(segment=segment, fixings=fixings, **horizon._asdict())
        history.store(names, day, stand_ins)
        if stand_ins and has_prices(segment):
            _report_stand_ins(book, segment, day, stand_ins)
    write_day(names, begun, history.stored_history(), given.positions, outcome)
    return True


def _report_missing(segment: str, day: date, missing: list[Rate]) -> None:
    keys = set()
    for index in sorted({rate.name for rate in missing}):
        days = [str(rate.gas_day) for rate in missing if rate.name == index]
        keys.add(key := f"clearing-held:{segment}:{day}:{index}:{days[0]}")
        alerts.alert(
            StaffRole.OPERATIONS,
            key,
            HELD,
            link=reverse("admin:clearing_clearingday_changelist"),
            segment=all_segments()[segment],
            day=day,
            index=index,
            gas_days=", ".join(days[:DAYS_NAMED]) + ("…" if days[DAYS_NAMED:] else ""),
        )
    for raised in held_alerts(segment):
        if raised.key not in keys:
            alerts.settle(raised.key)


def _report_stand_ins(book: ledger.Ledger, segment: str, day: date, stand_ins: history.Prices) -> None:
    """Each day's alert takes the place of the one before. The prices themselves stay flagged."""
    for earlier in Alert.objects.filter(key__startswith=f"stand-ins:{segment}:", settled_at=None):
        alerts.settle(earlier.key)
    alerts.alert(
        StaffRole.OPERATIONS,
        f"stand-ins:{segment}:{day}",
        STAND_INS,
        link=reverse("admin:clearing_prices_of_day", args=[segment, day]),
        segment=all_segments()[segment],
        day=day,
        codes=", ".join(sorted(book.listing_on(contract, day).code for contract in stand_ins)),
    )
