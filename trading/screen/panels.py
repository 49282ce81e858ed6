"""What each panel shows, read afresh. `tick` decides when that is needed."""

from datetime import date
from decimal import Decimal
from typing import Any, cast

from agents.access import Actor
from agents.inbox import messages_of
from common.money import shown_price
from products.listings import Listing
from products.venues import all_segments
from trading import market_data
from trading.disclosure import rules
from trading.models import DailyPrice
from trading.signals import fee_rates_wanted

LATEST_MESSAGES = 10
DAYS_CHARTED = 30

Row = dict[str, Any]


def contracts(listings: list[Listing], today: date) -> list[Row]:
    rates: dict[str, Decimal] = {}
    for _receiver, answer in fee_rates_wanted.send(None, listings=listings, day=today):
        rates |= cast("dict[str, Decimal]", answer)
    segments = all_segments()
    return [
        {
            "product": each.code,
            "segment": str(segments[each.segment]),
            "family": each.family,
            "first_delivery": each.first_delivery,
            "last_delivery": each.last_delivery,
            "unit": each.unit,
            "unit_mwh": each.volume_mwh,
            "tick": shown_price(each.tick, each.tick),
            "order_types": each.rules.order_types,
            "validities": each.rules.validities,
            "algorithms": each.rules.algorithms,
            "bilateral": each.bilateral,
            "is_spread": each.index is not None,
            "fee_per_mwh": rates.get(each.code),
        }
        for each in listings
    ]


def book(agent_id: int, listing: Listing, whole: bool) -> Row:
    view = market_data.book_view(agent_id, listing.code, whole=whole)
    return {
        "visible": view.summary.book_visible,
        "buys": view.buys,
        "sells": view.sells,
        "trades": view.trades,
        "complete": view.complete,
    }


def daily_prices(listing: Listing, contract_id: int | None) -> list[Row]:
    """Oldest first. None where trades may be deferred, since a day's price could give one away."""
    if contract_id is None or rules.applies(listing):
        return []
    prices = DailyPrice.objects.latest_versions().filter(contract=contract_id, closed=True).exclude(reference=None)
    latest = list(prices.order_by("-day").values_list("day", "reference")[:DAYS_CHARTED])
    return [
        {"time": day, "price": shown_price(price, listing.tick)} for day, price in latest[::-1] if price is not None
    ]


def messages(actor: Actor) -> list[Row]:
    return [
        {"id": each.pk, "time": each.sent_at, "text": each.text, "unread": each.unread}  # type: ignore[attr-defined]
        for each in messages_of(actor)[:LATEST_MESSAGES]
    ]
