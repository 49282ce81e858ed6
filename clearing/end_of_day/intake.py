"""Which trades and cancellations a cleared day has taken in, found without reading past trades.

A trade of our own books is taken in on its day. Any other can arrive late, so a day notes the last id that it saw.
"""

from datetime import date
from typing import NamedTuple

from django.db.models import Max, Q, QuerySet

from clearing.end_of_day.models import ClearingDay, outside_trades
from products.models import Contract
from trading.models import Trade, TradeCancellation

Trades = QuerySet[Trade]
ANY_ID = 2**63 - 1


class Horizon(NamedTuple):
    """All trades up to a day, as they were known at some moment."""

    day: date
    last_outside_trade: int
    last_cancellation: int

    @classmethod
    def of(cls, cleared: ClearingDay | None) -> "Horizon":
        return cls(cleared.day, cleared.last_outside_trade, cleared.last_cancellation) if cleared else NOTHING

    @classmethod
    def now(cls, day: date) -> "Horizon":
        return cls(day, _last_id(outside_trades()), _last_id(TradeCancellation.objects.all()))


NOTHING = Horizon(date.min, 0, 0)
EVERYTHING = Horizon(date.max, ANY_ID, ANY_ID)


class Intake(NamedTuple):
    """The step from one horizon to a later one."""

    fresh: Trades
    # Of days that were already cleared: imported since, and cancelled since.
    late: Trades
    cancelled: Trades

    def signed(self) -> list[tuple[Trades, int]]:
        return [(self.fresh, 1), (self.late, 1), (self.cancelled, -1)]


def intake(segment: str, before: Horizon, after: Horizon = EVERYTHING) -> Intake:
    trades = Trade.objects.filter(contract__in=Contract.objects.filter(segment=segment))
    standing = trades.exclude(cancellation__pk__lte=after.last_cancellation)
    arrived = outside_trades().filter(pk__gt=before.last_outside_trade, pk__lte=after.last_outside_trade)
    cancellations = TradeCancellation.objects.filter(pk__gt=before.last_cancellation, pk__lte=after.last_cancellation)
    return Intake(
        fresh=standing.filter(_known(after), day__gt=before.day, day__lte=after.day),
        late=standing.filter(pk__in=arrived.values("pk"), day__lte=before.day),
        cancelled=trades.filter(_known(before), pk__in=cancellations.values("trade"), day__lte=before.day),
    )


def _known(horizon: Horizon) -> Q:
    return Q(buy_order__isnull=False) | Q(pk__lte=horizon.last_outside_trade)


def _last_id(records: QuerySet[Trade] | QuerySet[TradeCancellation]) -> int:
    return records.aggregate(last=Max("pk"))["last"] or 0
