"""Makes a day's prices final, which publishes them and lets the day be cleared."""

from datetime import date, datetime, timedelta

from django.db.models import Max
from django.utils.translation import gettext as _

from clearing.end_of_day.naming import Names
from clearing.end_of_day.timing import close_of, is_over
from clearing.settlement_prices import history
from clearing.settlement_prices.models import EnteredPrice, FinalPrices, PriceDeadline, SettlementPrice
from clearing.settlement_prices.proposal import has_prices, is_final, last_prices
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from trading.models import DailyPrice

USUAL_REVIEW = timedelta(hours=1)


@back_office_transaction()
def make_final(user: User | None, segment: str, day: date) -> None:
    """Stand-ins are added when the day is cleared, since they depend on the days before it."""
    names = Names(segment)
    if is_final(segment, day):
        raise Refused("prices_final", _("The prices of %s are final already.") % day, status=409)
    if not is_over(names, day):
        raise Refused("session_open", _("The session of %s has not closed yet.") % day, status=409)
    entered = EnteredPrice.objects.filter(day=day, contract__segment=segment)
    replaced = history.as_prices(names, entered)
    history.store(names, day, {each: last for each, last in last_prices(names, day).items() if each not in replaced})
    history.publish(SettlementPrice(**row) for row in entered.values("day", "contract_id", "price", "source", "reason"))
    entered.delete()
    final = FinalPrices.objects.create(segment=segment, day=day, at=clock.now(), by=user)
    audit.record(user, "settlement_prices.final", final)


def deadline_of(names: Names, day: date) -> datetime | None:
    """None where the operator leaves it to staff."""
    close = close_of(names, day)
    deadline = PriceDeadline.objects.filter(segment=names.segment).first()
    if deadline is None:
        return close + USUAL_REVIEW
    return None if deadline.final_at is None else max(close, clock.at(day, deadline.final_at))


def awaits_prices(names: Names, day: date) -> bool:
    return has_prices(names.segment) and bool(names.listed_on(day)) and not is_final(names.segment, day)


def finalise_if_due(names: Names, day: date) -> None:
    if awaits_prices(names, day) and (due := deadline_of(names, day)) and due <= clock.now() and is_over(names, day):
        with back_office_transaction():
            if not is_final(names.segment, day):
                make_final(None, names.segment, day)


def open_days(segment: str) -> list[date]:
    """Those with a last price or an entered one that is not final yet."""
    if not has_prices(segment):
        return []
    latest = FinalPrices.objects.filter(segment=segment).aggregate(day=Max("day"))["day"] or date.min
    published = DailyPrice.objects.filter(day__gt=latest, contract__segment=segment, last__isnull=False)
    entered = EnteredPrice.objects.filter(contract__segment=segment)
    return sorted({day for prices in (published, entered) for day in prices.values_list("day", flat=True).distinct()})
