"""The keys that `--until` adds to the result of `replay`."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any

from clearing.ledger import Cleared, Ledger, Rates, Trade, missing_rate
from clearing.replay.price_file import GivenPrices
from clearing.replay.run import LedgerRun
from common.money import CENT, from_milli, shown_price
from products.catalogue import Catalogue, Listing
from products.periods import DAY
from trading.replay.market import SessionResult

Row = dict[str, Any]
KEYS = ("positions", "cascades", "margin", "deliveries", "stand_ins", "held")


def cleared_until(
    until: date, catalogue: Catalogue, sessions: Iterable[SessionResult], agents: Mapping[int, str], given: GivenPrices
) -> dict[str, list[Row]]:
    by_day: defaultdict[date, list[SessionResult]] = defaultdict(list)
    for session in sessions:
        by_day[session.day].append(session)
    run = LedgerRun(catalogue, Rates(given.indices))
    ledger = run.ledger
    rows: dict[str, list[Row]] = {key: [] for key in KEYS}
    day = min([until, *by_day, *given.settlement])
    while day <= until:
        last = {each.listing: each.figures.last for each in by_day[day] if each.figures.last is not None}
        trades = [side for session in by_day[day] for side in _sides(session, agents)]
        marked = {each.holder for each in run.positions if each.quantity and ledger.is_marked(each.contract, day)}
        marked |= {each.holder for each in trades if ledger.is_marked(each.listing, day)}
        prices, cleared = run.clear(day, trades, given.settlement.get(day, {}), last)
        rows["cascades"] += _cascades(day, cleared, ledger)
        rows["margin"] += _margin(day, cleared, marked)
        rows["deliveries"] += _deliveries(day, cleared)
        rows["stand_ins"] += [
            {"date": day, **_priced(ledger.listing_on(contract, day), price.value), "source": price.source}
            for contract, price in sorted(prices.items(), key=lambda item: _delivery_order(item[0]))
            if price.is_stand_in and ledger.is_priced(contract)
        ]
        missing = {missing_rate(each, run.rates) or "" for each in cleared.deliveries if each.value is None}
        rows["held"] += [{"gas_day": day, "index": name} for name in sorted(missing)]
        day += DAY
    rows["positions"] = [
        {"agent": each.holder, "product": ledger.listing_on(each.contract, until).code, "quantity": each.quantity}
        for each in sorted(run.positions, key=lambda each: (each.holder, _delivery_order(each.contract)))
        if each.quantity
    ]
    return rows


def _sides(session: SessionResult, agents: Mapping[int, str]) -> Iterator[Trade]:
    for trade in session.trades:
        yield Trade(agents[trade.buyer], session.listing, session.day, trade.quantity, trade.price)
        yield Trade(agents[trade.seller], session.listing, session.day, -trade.quantity, trade.price)


def _cascades(day: date, cleared: Cleared, ledger: Ledger) -> Iterator[Row]:
    for leg in sorted(cleared.legs, key=lambda leg: leg.holder):
        yield {
            "date": day,
            "agent": leg.holder,
            **_priced(ledger.listing_on(leg.contract, day), leg.price),
            "quantity": leg.quantity,
            "parent": ledger.listing_on(leg.parent, day).code,
        }


def _margin(day: date, cleared: Cleared, marked: Iterable[str]) -> list[Row]:
    """An agent whose positions were marked has a row even if no price moved."""
    amounts = dict.fromkeys(marked, 0)
    for margin in cleared.margins:
        amounts[margin.holder] = amounts.get(margin.holder, 0) + margin.amount
    return [{"date": day, "agent": agent, "amount": _euros(amount)} for agent, amount in sorted(amounts.items())]


def _deliveries(day: date, cleared: Cleared) -> Iterator[Row]:
    quantities: Counter[str] = Counter()
    values: Counter[str] = Counter()
    held = {delivery.holder for delivery in cleared.deliveries if delivery.value is None}
    for delivery in cleared.deliveries:
        quantities[delivery.holder] += delivery.quantity
        values[delivery.holder] += delivery.value or 0
    for agent, quantity in sorted(quantities.items()):
        value = None if agent in held else _euros(values[agent])
        yield {"gas_day": day, "agent": agent, "quantity_mwh": quantity, "value": value}


def _priced(listing: Listing, milli: int) -> Row:
    return {"product": listing.code, "price": shown_price(from_milli(milli), listing.tick)}


def _euros(milli: int) -> str:
    """Exact: a third decimal only where the amount has one."""
    return str(shown_price(from_milli(milli), CENT))


def _delivery_order(contract: Listing) -> tuple[date, date, str]:
    return contract.first_delivery, contract.last_delivery, contract.code
