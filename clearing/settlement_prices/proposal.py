"""A day's prices as they would become final now."""

from datetime import date
from decimal import Decimal
from typing import NamedTuple

from clearing import ledger
from clearing.end_of_day import inputs
from clearing.end_of_day.intake import Horizon
from clearing.end_of_day.naming import Names
from clearing.settlement_prices import history
from clearing.settlement_prices.models import STAND_INS, EnteredPrice, FinalPrices, Price, PriceSource, SettlementPrice
from common.money import from_milli, to_milli
from products.catalogue import Listing
from products.periods import DAY
from products.venues import venue_of_segment
from trading.models import DailyPrice


class Line(NamedTuple):
    listing: Listing  # under that day's code
    price: Decimal | None
    source: PriceSource | None
    reason: str
    previous: Decimal | None

    @property
    def is_stand_in(self) -> bool:
        return self.source in STAND_INS


def has_prices(segment: str) -> bool:
    """A segment without margin or cascades settles each trade at its own price."""
    venue = venue_of_segment(segment)
    cascades = any(each.cascade for each in venue.products if venue.families[each.family].segment == segment)
    return cascades or venue.segments[segment].marked_to_market


def is_final(segment: str, day: date) -> bool:
    return FinalPrices.objects.filter(segment=segment, day=day).exists()


def last_prices(names: Names, day: date) -> history.Prices:
    published = DailyPrice.objects.latest_versions().filter(day=day, contract__segment=names.segment, closed=True)
    return {
        names.position(each.contract_id): ledger.Price(to_milli(each.last), "last")
        for each in published.order_by("pk")
        if each.last is not None
    }


def lines(names: Names, day: date) -> list[Line]:
    """One for each contract that is listed that day."""
    final, past = is_final(names.segment, day), history.stored_history()
    model = SettlementPrice if final else EnteredPrice
    stored = model.objects.filter(day=day, contract__segment=names.segment)
    rows: dict[Listing, Price] = {names.listing(row.contract_id): row for row in stored}
    prices = history.as_prices(names, rows.values())
    if not final:
        trades = list(inputs.new_trades(names, Horizon.now(day - DAY), Horizon.now(day)))
        known = last_prices(names, day) | prices
        prices = history.with_stand_ins(names.ledger(past), day, known, inputs.held_contracts(names), trades)

    def line(listing: Listing) -> Line:
        contract = names.position_of(listing)
        earlier = past(contract, day - DAY)
        previous = from_milli(earlier.value) if earlier else None
        if row := rows.get(contract):
            return Line(listing, row.price, PriceSource(row.source), row.reason, previous)
        if price := prices.get(contract):
            source = PriceSource(history.STORED_SOURCE[price.source])
            return Line(listing, from_milli(price.value), source, "", previous)
        return Line(listing, None, None, "", previous)

    return [line(listing) for listing in names.listed_on(day)]
