"""An agent's activity log and net positions (rules 4.4.1.3 and 4.4.2.1)."""

from datetime import date, timedelta
from typing import Any

from django.db.models import Case, F, Q, QuerySet, Sum, When

from agents.access import Actor, owned_by
from common import clock
from trading.feed import collector
from trading.feed.reader import events_in_full
from trading.models import FeedEvent, Trade

LOGGED = (FeedEvent.Type.ORDER, FeedEvent.Type.TRADE, FeedEvent.Type.TRADE_CANCELLED)
LOGGED_CHOICES = [(kind.value, kind.label) for kind in LOGGED]


def activity_log(actor: Actor) -> QuerySet[FeedEvent]:
    collector.collect()
    return owned_by(actor, events_in_full().filter(type__in=LOGGED))


def on_day(events: QuerySet[FeedEvent], day: date) -> QuerySet[FeedEvent]:
    if not date.min < day < date.max:
        return events.none()
    return events.filter(time__gte=clock.at(day), time__lt=clock.at(day + timedelta(days=1)))


def net_positions(actor: Actor, day: date) -> list[dict[str, Any]]:
    """For each contract not yet delivered: what the day's session matched, and the sum of all trades so far."""
    trades = owned_by(actor, Trade.objects.standing().filter(day__lte=day, contract__last_delivery__gte=day))
    in_session = Q(day=day, buy_order__isnull=False)
    buys = Q(buyer_id=actor.agent_id)
    rows = trades.values(product=F("contract__code")).annotate(
        bought=Sum("quantity", filter=in_session & buys, default=0),
        sold=Sum("quantity", filter=in_session & ~buys, default=0),
        net=F("bought") - F("sold"),
        overall=Sum(Case(When(buys, then=F("quantity")), default=-F("quantity"))),
    )
    return [dict(row) for row in rows.order_by("contract__first_delivery", "product")]
