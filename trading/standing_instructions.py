"""The desk's instructions that are in force: every session that opens obeys them. Reading them costs no query."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import date, time

from common import clock
from common.revision import current_revision, per_revision
from products.catalogue import Listing, catalogue
from products.instruments.inclusion import is_active
from products.models import Contract
from trading import session_terms
from trading.engine import commands, timetable
from trading.engine.records import Refusal, Step, StepKind
from trading.engine.session import Session
from trading.models import HoursChange, Interruption
from trading.units import to_micros
from trading.volatility.in_force import is_halted

Hours = Mapping[StepKind, time]
HOUR_FIELDS: dict[StepKind, str] = {
    "auction": "auction_opens",
    "match": "auction_matches",
    "continuous": "continuous_opens",
    "close": "closes",
}


def is_interrupted(listing: Listing, revision: int | None = None) -> bool:
    """A code that is only for registration is interrupted with the book of the same delivery.

    An instrument that is suspended or excluded counts as interrupted.
    """
    revision = current_revision() if revision is None else revision
    if listing.on_demand and not is_active(catalogue(listing.venue, revision), listing):
        return True
    return is_halted(listing, revision) or any(
        contract is None or _is(contract, listing) or (not listing.order_book and _delivers_as(contract, listing))
        for contract in _interrupted(revision)
    )


def schedule_of(listing: Listing, day: date, revision: int | None = None) -> list[Step]:
    """A day's timetable with its changed hours, and without event or closing auctions."""
    schedule = session_terms.usual_schedule(listing, day)
    for change in _changes(current_revision() if revision is None else revision, day):
        if _is(change.contract, listing) if change.contract else change.segment in ("", listing.segment):
            hours = {kind: moment for kind, name in HOUR_FIELDS.items() if (moment := getattr(change, name))}
            # A change to the whole market passes over a contract whose steps it would put out of order.
            with suppress(Refusal):
                schedule = with_hours(schedule, day, hours)
    return schedule


def with_hours(schedule: list[Step], day: date, hours: Hours) -> list[Step]:
    """For a session that has not begun."""
    return timetable.checked(timetable.moved(schedule, "UPC", moments(day, hours)), "UPC", to_micros(clock.at(day)))


def moments(day: date, hours: Hours) -> dict[StepKind, int]:
    return {kind: to_micros(clock.at(day, moment)) for kind, moment in hours.items()}


def on_opening(revision: int, listing: Listing, session: Session) -> Iterator[commands.Command]:
    if (interrupted := is_interrupted(listing, revision)) != session.interrupted:
        yield commands.Interrupt() if interrupted else commands.Resume(0)
    if (schedule := schedule_of(listing, session.day, revision)) != session.schedule:
        yield commands.Reschedule(schedule)


@per_revision
def _interrupted() -> list[Contract | None]:
    return [each.contract for each in Interruption.objects.filter(ended_at=None).select_related("contract")]


@per_revision
def _changes(day: date) -> list[HoursChange]:
    return list(HoursChange.objects.filter(day=day).select_related("contract").order_by("pk"))


def _is(contract: Contract, listing: Listing) -> bool:
    return (contract.venue, contract.code) == (listing.venue, listing.code)


def _delivers_as(contract: Contract, listing: Listing) -> bool:
    names = ("venue", "family", "first_delivery", "last_delivery")
    return all(getattr(contract, name) == getattr(listing, name) for name in names)
