"""Publishes each session's figures (rule 7.5): the auction price after the auction, the rest at the close.

In a segment with transparency rules they come after the public's delay, and count only what is public in full.
"""

from collections import defaultdict
from datetime import UTC, date
from decimal import Decimal
from typing import Any, NamedTuple

import msgspec
from django.db import transaction
from django.db.models import Q, QuerySet

from common import clock
from common.money import from_milli, to_milli
from common.revision import current_revision, expire
from products.catalogue import Listing
from trading import session_terms
from trading.book_directory import product_of
from trading.disclosure import rules as disclosure
from trading.disclosure.schedule import stands_in_public
from trading.engine import prices
from trading.engine.records import Quotes
from trading.models import DailyPrice, Session, Trade
from trading.units import to_micros


class SessionTrade(NamedTuple):
    at: int
    price: int
    quantity: int
    origin: str

    @property
    def auction(self) -> bool:
        return self.origin == Trade.Origin.AUCTION


def publish_due() -> None:
    for day in list(_due_sessions().order_by("day").values_list("day", flat=True).distinct()):
        _publish(day)


def published_figures(figures: prices.Figures, listing: Listing) -> dict[str, Any]:
    """The engine's figures under the names and in the units of `DailyPrice`."""
    names = ("reference", "auction", "last", "maximum", "minimum")
    spread = figures.spread_basis_points
    return {
        **{name: None if (price := getattr(figures, name)) is None else from_milli(price) for name in names},
        "spread_percent": None if spread is None else Decimal(spread).scaleb(-2),
        "volume_mwh": figures.quantity * listing.volume_mwh,
    }


def last_price(session: Session, listing: Listing) -> Decimal | None:
    """A closed session's, whether or not it is published yet."""
    trades = _standing_trades(session.day, [session.contract_id])[session.contract_id]
    return _figures(session, listing, trades)["last"]


def _due_sessions() -> QuerySet[Session]:
    delay_is_over = Q(closed_at__lte=clock.now().astimezone(UTC) - disclosure.PUBLIC_DELAY)
    return Session.objects.filter(~Q(contract__segment__in=disclosure.segments()) | delay_is_over, prices_due=True)


@transaction.atomic
def _publish(day: date) -> None:
    # A session that is locked is being changed, and stays due for the next run.
    sessions = list(_due_sessions().select_for_update(skip_locked=True, of=["self"]).filter(day=day))
    contract_ids = [session.contract_id for session in sessions]
    trades = _standing_trades(day, contract_ids)
    earlier = DailyPrice.objects.filter(day=day, contract_id__in=contract_ids).order_by("version")
    latest = {price.contract_id: price for price in earlier}
    revision, now = current_revision(), clock.now()
    versions = []
    for session in sessions:
        listing = product_of(revision, session.contract_id).listing
        figures = _figures(session, listing, trades[session.contract_id])
        last = latest.get(session.contract_id)
        if last is None or any(getattr(last, name) != figure for name, figure in figures.items()):
            version = last.version + 1 if last else 1
            versions.append(
                DailyPrice(contract_id=session.contract_id, day=day, version=version, published_at=now, **figures)
            )
    DailyPrice.objects.bulk_create(versions)
    if versions and day < now.date():
        # Today's notice limits may rest on a last price that has just changed.
        transaction.on_commit(expire)
    Session.objects.filter(pk__in=[session.pk for session in sessions]).update(prices_due=False)


def _standing_trades(day: date, contract_ids: list[int]) -> dict[int, list[SessionTrade]]:
    trades = defaultdict(list)
    of_day = Trade.objects.filter(day=day, contract_id__in=contract_ids, imported=False)
    delayed = Q(contract__segment__in=disclosure.segments())
    rows = of_day.filter(~delayed & Q(cancellation__isnull=True) | delayed & stands_in_public(clock.now()))
    for contract_id, time, price, quantity, origin in rows.order_by("time", "id").values_list(
        "contract", "time", "price", "quantity", "origin"
    ):
        trades[contract_id].append(SessionTrade(to_micros(time), to_milli(price), quantity, origin))
    return trades


def _figures(session: Session, listing: Listing, trades: list[SessionTrade]) -> dict[str, Any]:
    if session.closed_at is None:
        return {"closed": False, "auction": next((from_milli(trade.price) for trade in trades if trade.auction), None)}
    matched = [trade for trade in trades if trade.origin != Trade.Origin.OTC]
    registered = sum(trade.quantity for trade in trades if trade.origin == Trade.Origin.OTC)
    # The engine notes the best prices of all orders, also of those that a waiver keeps from the public.
    quotes = Quotes() if disclosure.applies(listing) else msgspec.json.decode(session.quotes or "{}", type=Quotes)
    figures = prices.figures(matched, quotes, session_terms.price_rules(listing, to_micros(session.closed_at)))
    return {"closed": True, "otc_volume_mwh": registered * listing.volume_mwh, **published_figures(figures, listing)}
