"""Fixes when each trade's price and volume become public (5.4)."""

from datetime import UTC, date, datetime, time, timedelta

from django.db.models import F, Max, Q

from common import clock
from common.revision import current_revision
from products.calendars import Calendar
from products.models import Contract
from trading.book_directory import product_of
from trading.disclosure import rules
from trading.disclosure.models import Disclosure
from trading.models import Trade

PRICE_DEADLINE, VOLUME_DEADLINE = time(19), time(9)
PRICE_BUSINESS_DAYS = 2
VOLUME_DEFERRAL = timedelta(weeks=4)
# The rule says "before", so a deferred publication is made this long ahead of its deadline.
MARGIN = timedelta(minutes=15)
# A book's trade may commit after a later one of another book, but never this much later.
LOOK_BACK = timedelta(days=2)


def volume_is_public(moment: datetime) -> Q:
    """Of trades. One that has not been judged yet is not public."""
    return Q(disclosure__volume_at__lte=moment)


def stands_in_public(moment: datetime) -> Q:
    """The trades that a public total may count: a cancellation, too, is known only after the delay."""
    not_yet_known = Q(cancellation__at__gt=moment.astimezone(UTC) - rules.PUBLIC_DELAY)
    was_published = Q(cancellation__at__gte=F("disclosure__volume_at"))
    return volume_is_public(moment) & (Q(cancellation__isnull=True) | not_yet_known & was_published)


def after_delay(moment: datetime) -> datetime:
    return moment.astimezone(UTC) + rules.PUBLIC_DELAY


def deferred_until(calendar: Calendar, day: date) -> tuple[datetime, datetime]:
    """When the price of that day's deferred trades is released, and when their volume."""
    return (
        clock.at(calendar.add_open_days(day, PRICE_BUSINESS_DAYS), PRICE_DEADLINE) - MARGIN,
        clock.at(calendar.next_open(day + VOLUME_DEFERRAL), VOLUME_DEADLINE) - MARGIN,
    )


def judge_new_trades() -> None:
    contracts = Contract.objects.filter(segment__in=rules.segments())
    if not contracts.exists():
        return
    new = Trade.objects.filter(contract__in=contracts, imported=False, disclosure=None)
    reached = Disclosure.objects.aggregate(day=Max("trade__day"))["day"]
    in_books = new.filter(buy_order__isnull=False, day__gte=reached - LOOK_BACK if reached else date.min)
    revision = current_revision()
    # Oldest first, so that a run that dies leaves nothing behind the day that it reached.
    for trade in sorted([*in_books, *new.filter(buy_order=None)], key=lambda trade: (trade.day, trade.pk)):
        Disclosure.objects.bulk_create([judged(trade, revision)], ignore_conflicts=True)


def judged(trade: Trade, revision: int) -> Disclosure:
    """Not yet stored."""
    if original := rules.corrected_by(trade):
        first = Disclosure.objects.filter(trade=original).first() or judged(original, revision)
        known_at = after_delay(original.cancellation.at)
        price_at, volume_at = max(first.price_at, known_at), max(first.volume_at, known_at)
        return Disclosure(
            trade=trade, deferral=first.deferral, replaces=original, price_at=price_at, volume_at=volume_at
        )
    catalogue, listing, _book_id = product_of(revision, trade.contract_id)
    thresholds = rules.thresholds_at(listing, trade.time, revision)
    ground = rules.ground_for_deferral(thresholds, trade.volume_mwh, own_account=rules.on_own_account(trade))
    price_at = volume_at = after_delay(trade.time)
    if ground:
        price_at, volume_at = deferred_until(catalogue.calendar_of(listing), trade.day)
    return Disclosure(trade=trade, deferral=ground or "", price_at=price_at, volume_at=volume_at)
