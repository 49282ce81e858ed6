"""Finds the prices that moved 15% or 20% from the previous day's level, and records the examination (5.1.1.2.6)."""

from datetime import date, timedelta
from decimal import Decimal

from django.db.models import Max, Min, QuerySet
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common import alerts, audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.roles import StaffRole
from trading.error_trades import scope
from trading.models import Trade
from trading.volatility.models import ALERT_PERCENT, INTERRUPTION_PERCENT, PriceMove, PriceWatch

# A trade made just before midnight may be committed just after it.
COMMIT_MARGIN = timedelta(minutes=5)
MOVED = gettext_noop("The price of %(product)s has moved by %(threshold)s%% or more (%(change)s). Examine the causes.")


def threshold_reached(level: Decimal, price: Decimal) -> int:
    """The higher one, or 0. A move is measured against the level's size, so any move from zero reaches both."""
    move = abs(price - level)
    reached = (each for each in (INTERRUPTION_PERCENT, ALERT_PERCENT) if move and move * 100 >= abs(level) * each)
    return next(reached, 0)


def previous_level(contract_id: int, day: date) -> Decimal | None:
    """The last price of the latest earlier day with a trade, in the book or by voice."""
    earlier = _trades().filter(contract_id=contract_id, day__lt=day)
    return earlier.order_by("-day", "-time", "-id").values_list("price", flat=True).first()


def find_moves() -> None:
    if not scope.any_runs():
        return
    next_since = clock.day_of(clock.now() - COMMIT_MARGIN)
    since = PriceWatch.objects.values_list("since", flat=True).first() or date.min
    days = _trades().filter(day__gte=since, contract__segment__in=scope.supervised_segments())
    ranges = days.values_list("contract", "day").annotate(low=Min("price"), high=Max("price"))
    for contract_id, day, low, high in ranges.order_by("day", "contract"):
        if (level := previous_level(contract_id, day)) is not None:
            for price in {min(low, level), max(high, level)}:
                _note(contract_id, day, level, price)
    if since != next_since:
        PriceWatch.objects.update_or_create(pk=1, defaults={"since": next_since})


@back_office_transaction()
def examine(user: User, move: PriceMove, cause: str, finding: str) -> None:
    move.refresh_from_db()
    if move.examined_at:
        raise Refused("already_examined", _("This move has already been examined."), status=409)
    if cause not in PriceMove.Cause.values:
        raise BadFields({"cause": _("Say whether the cause is inherent to the market.")})
    move.finding = scope.checked_text("finding", finding)
    move.cause, move.examined_at, move.examined_by = cause, clock.now(), user
    move.save()
    audit.record(user, "price_move.examined", move, cause=cause)
    alerts.settle(_key(move))


def _trades() -> QuerySet[Trade]:
    return Trade.objects.standing().filter(imported=False)


def _note(contract_id: int, day: date, level: Decimal, price: Decimal) -> None:
    threshold = threshold_reached(level, price)
    same = {"contract_id": contract_id, "day": day, "rising": price > level}
    known = PriceMove.objects.filter(threshold__gte=threshold, **same)
    if not threshold or known.exists():
        return
    with back_office_transaction():
        trade = _trades().filter(contract_id=contract_id, day=day, price=price).order_by("time", "id").first()
        if trade is None or known.exists():
            return
        move = PriceMove.objects.create(
            threshold=threshold, level=level, price=price, trade=trade, found_at=clock.now(), **same
        )
        audit.record(None, "price_move.found", move)
        link = reverse("admin:trading_pricemove_change", args=[move.pk])
        facts = {"product": move.contract, "threshold": threshold, "change": lambda: move.change}
        alerts.alert(StaffRole.SUPERVISION, _key(move), MOVED, link=link, **facts)


def _key(move: PriceMove) -> str:
    return f"price-move:{move.pk}"
