"""Reads what the ledger needs for a day: the open positions and the new trades, and nothing older."""

from collections.abc import Iterator
from datetime import date

from clearing import ledger
from clearing.end_of_day.intake import Horizon, intake
from clearing.end_of_day.models import Position
from clearing.end_of_day.naming import Names
from common.money import to_milli
from products.catalogue import Listing

# The ledger's holder is an agent's id with a portfolio's.
Holder = tuple[int, int]


def mark_of(history: ledger.History, contract: Listing, day: date) -> int:
    """The price that `Position.unmarked_cost` leaves out after that day."""
    price = history(contract, day) if contract.marked_to_market else None
    return price.value if price else 0


def open_positions(names: Names, history: ledger.History, cleared_until: date) -> list[ledger.Position]:
    rows = Position.objects.filter(contract__segment=names.segment)
    marks: dict[int, int] = {}
    positions = []
    for agent, portfolio, contract_id, quantity, cost in rows.values_list(
        "agent", "portfolio", "contract", "quantity", "unmarked_cost"
    ).iterator(chunk_size=5000):
        contract = names.listing(contract_id)
        if contract_id not in marks:
            marks[contract_id] = mark_of(history, contract, cleared_until)
        positions.append(
            ledger.Position((agent, portfolio), contract, quantity, quantity * marks[contract_id] + to_milli(cost))
        )
    return positions


def held_contracts(names: Names) -> set[Listing]:
    held = Position.objects.filter(contract__segment=names.segment).exclude(quantity=0)
    return {names.listing(contract_id) for contract_id in held.values_list("contract", flat=True).distinct()}


def new_trades(names: Names, before: Horizon, after: Horizon) -> Iterator[ledger.Trade]:
    """Both sides of each. Those of past days come first; a cancellation is its trade the other way round."""
    columns = ("buyer", "buyer_portfolio", "seller", "seller_portfolio", "contract", "day", "quantity", "price")
    for trades, sign in reversed(intake(names.segment, before, after).signed()):
        for buyer, buyers, seller, sellers, contract_id, day, quantity, price in trades.order_by(
            "time", "pk"
        ).values_list(*columns):
            listing, milli = names.listing(contract_id), to_milli(price)
            yield ledger.Trade((buyer, buyers), listing, day, sign * quantity, milli)
            yield ledger.Trade((seller, sellers), listing, day, -sign * quantity, milli)
