"""Measures everyone's quotes once a month is over."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date, timedelta
from typing import Any

from django.db.models import Max, QuerySet
from django.urls import reverse
from django.utils.translation import gettext_noop

from common import audit
from common.alerts import alert
from common.locking import back_office_transaction
from common.months import last_day
from common.revision import current_revision
from common.roles import StaffRole
from products.venues import segments_with
from reporting.maker_watch.models import LikelyMaker, WatchedMonth
from trading import journal
from trading.book_directory import product_of
from trading.engine.records import Order
from trading.market_making.agreements import agreements_between
from trading.market_making.presence import quoting_times
from trading.market_making.reports import last_day_over
from trading.models import Session
from trading.models.books import NO_JOURNAL

DAY = timedelta(days=1)
FOUND = gettext_noop("%(agent)s quoted %(product)s like a market maker in %(month)s, and has no agreement.")


def watch_due() -> None:
    latest = WatchedMonth.objects.aggregate(month=Max("month"))["month"]
    since, until = last_day(latest) if latest else date.min, (last_day_over() + DAY).replace(day=1)
    for month in _sessions().filter(day__gt=since, day__lt=until).dates("day", "month"):
        # The replay is the slow part, and needs no lock: a closed session's journal cannot change.
        _record(month, list(_likely_makers(month)))


def quotes_both_ways(firm: list[Order]) -> bool:
    """At the owner's best price of each side, with the smaller quantity at least half the larger."""
    sides = [order for order in reversed(firm) if order.buy], [order for order in firm if not order.buy]
    small, large = sorted(sum(order.visible for order in side if order.price == side[0].price) for side in sides)
    return 0 < large <= 2 * small


def _sessions() -> QuerySet[Session]:
    return Session.objects.filter(contract__segment__in=segments_with("maker_watch")).exclude(first_sequence=NO_JOURNAL)


def _likely_makers(month: date) -> Iterator[LikelyMaker]:
    revision, last = current_revision(), last_day(month)
    quoted_on: defaultdict[tuple[int, str], dict[date, dict[str, Any]]] = defaultdict(dict)
    trading_days = {}
    for session in _sessions().filter(day__range=(month, last)).order_by("day", "pk"):
        catalogue, listing, _book_id = product_of(revision, session.contract_id)
        product = f"{listing.venue}/{listing.product}"
        trading_days[product] = len(catalogue.calendar_of(listing).open_days(month, last))
        for agent_id, percent in _percentages(session).items():
            days = quoted_on[agent_id, product]
            if percent >= 50 and percent > days.get(session.day, {}).get("percent", 0):
                days[session.day] = {"day": session.day.isoformat(), "contract": listing.code, "percent": percent}
    bound = {(each.agent_id, product) for each in agreements_between(last, date.max) for product in each.products}
    for (agent_id, product), days in sorted(quoted_on.items()):
        if days and 2 * len(days) >= trading_days[product] and (agent_id, product) not in bound:
            found = {"trading_days": trading_days[product], "days": list(days.values())}
            yield LikelyMaker(agent_id=agent_id, product=product, month=month, **found)


def _percentages(session: Session) -> dict[int, int]:
    """Of continuous trading, for each agent, rounded down."""
    entries = (stored.decoded() for stored in journal.read(session.contract_id, session.first_sequence))
    open_time, quoted = quoting_times(entries, quotes_both_ways)
    return {agent_id: 100 * time // open_time for agent_id, time in quoted.items() if time}


@back_office_transaction()
def _record(month: date, found: list[LikelyMaker]) -> None:
    if not WatchedMonth.objects.get_or_create(month=month)[1]:
        return  # Another worker was quicker.
    for maker in found:
        maker.save()
        audit.record(None, "likely_maker.found", maker, product=maker.product, days=len(maker.days))
        link = reverse("admin:reporting_likelymaker_change", args=[maker.pk])
        facts = {"agent": maker.agent.name, "product": lambda each=maker: each.product_name, "month": f"{month:%Y-%m}"}
        alert(StaffRole.SUPERVISION, maker.alert_key, FOUND, link, **facts)
