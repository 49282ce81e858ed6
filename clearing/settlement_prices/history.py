"""The stored prices, as the ledger reads and gives them."""

from collections.abc import Iterable, Mapping
from datetime import date
from functools import cache

from django.db import transaction
from django.db.models import F

from clearing import ledger
from clearing.end_of_day.naming import Names
from clearing.ledger.records import Source
from clearing.settlement_prices.models import Price, PriceSource, SettlementPrice
from common.money import from_milli, to_milli
from common.revision import expire
from products.catalogue import Listing

Prices = dict[Listing, ledger.Price]

STORED_SOURCE: dict[Source, str] = {
    "last": PriceSource.LAST,
    "previous": PriceSource.PREVIOUS,
    "parent": PriceSource.PARENT,
    "trade": PriceSource.TRADES,
}
_LEDGER_SOURCE = {stored: source for source, stored in STORED_SOURCE.items()}


def latest_price(contract: Listing, day: date) -> SettlementPrice | None:
    """On or before that day. `contract` is the listing that names the position."""
    prices = SettlementPrice.objects.filter(contract__venue=contract.venue, contract__code=contract.code, day__lte=day)
    return prices.order_by("-day").first()


def stored_history() -> ledger.History:
    @cache
    def prices_of(venue: str, day: date) -> dict[str, SettlementPrice]:
        rows = SettlementPrice.objects.filter(contract__venue=venue, day=day).annotate(code=F("contract__code"))
        return {row.code: row for row in rows}

    @cache
    def history(contract: Listing, day: date) -> ledger.Price | None:
        # Nearly every contract asked for has a price that very day, so one query serves them all.
        latest = prices_of(contract.venue, day).get(contract.code) or latest_price(contract, day)
        return _for_ledger(latest) if latest else None

    return history


def as_prices(names: Names, rows: Iterable[Price]) -> Prices:
    return {names.listing(row.contract_id): _for_ledger(row) for row in rows}


def stored_prices(names: Names, day: date) -> Prices:
    return as_prices(names, SettlementPrice.objects.filter(day=day, contract__segment=names.segment))


def with_stand_ins(
    book: ledger.Ledger, day: date, known: Prices, held: Iterable[Listing], trades: list[ledger.Trade]
) -> Prices:
    """The known prices, and one for every other contract that the day must mark or cascade."""
    settlement = {contract: price.value for contract, price in known.items() if price.source == "settlement"}
    last = {contract: price.value for contract, price in known.items() if price.source == "last"}
    return {**book.fix_prices(day, held=held, trades=trades, settlement=settlement, last=last), **known}


def store(names: Names, day: date, prices: Mapping[Listing, ledger.Price]) -> None:
    """Those that nobody entered."""
    ids = names.ids(prices)
    publish(
        SettlementPrice(
            day=day, contract_id=ids[contract.code], price=from_milli(price.value), source=STORED_SOURCE[price.source]
        )
        for contract, price in prices.items()
    )


def publish(prices: Iterable[SettlementPrice]) -> None:
    if SettlementPrice.objects.bulk_create(prices):
        # The next session's variation limits rest on them.
        transaction.on_commit(expire)


def _for_ledger(row: Price) -> ledger.Price:
    return ledger.Price(to_milli(row.price), _LEDGER_SOURCE.get(row.source, "settlement"))
