"""Writes what a book's commands brought about: journal entries, and the orders and trades that follow from them."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.db import connection

from common import sql
from products.catalogue import Listing
from trading.engine import commands
from trading.engine.records import Order, Trade
from trading.engine.session import Outcome
from trading.units import from_micros

_STATE_COLUMNS = (
    "status",
    "reason",
    "price",
    "quantity",
    "visible",
    "filled",
    "priority",
    "case_number",
    "peak",
    "step",
)
_WHO_COLUMNS = ("agent_id", "portfolio_id", "entered_by_id", "representative_id")
_ORIGIN_COLUMNS = ("contract_id", *_WHO_COLUMNS, "ref", "fingerprint", "entered_at")
_TERMS_COLUMNS = ("side", "type", "validity", "min_quantity", "algorithm")
_ORDER_COLUMNS = (*_STATE_COLUMNS, "id", *_ORIGIN_COLUMNS, *_TERMS_COLUMNS)
_TRADE_COLUMNS = (
    *("reference", "contract_id", "time", "day", "origin", "imported", "price", "quantity", "volume_mwh"),
    *("buyer_id", "seller_id", "buyer_portfolio_id", "seller_portfolio_id", "buy_order_id", "sell_order_id"),
)

UPDATE_ORDER = f"UPDATE trading_order SET {', '.join(f'{name} = %s' for name in _STATE_COLUMNS)} WHERE id = %s"
MOVE_HEAD = "UPDATE trading_book SET sequence = %s, hash = %s WHERE contract_id = %s"
# For each table. A small write takes one round trip, but each shape of it is a statement to prepare.
MOST_ROWS_IN_ONE_STATEMENT = 4


def trade_reference(book_id: int, number: int) -> str:
    return f"B{book_id}-{number}"


def trade_number(reference: str) -> int:
    return int(reference.rpartition("-")[2])


def fingerprint(book_id: int, command: commands.Place) -> str:
    c = command
    side = "buy" if c.buy else "sell"
    asked = f"{book_id} {c.portfolio} {side} {c.quantity} {c.price} {c.type} {c.validity} {c.peak} {c.step} {c.target}"
    return f"{asked} {c.min_quantity} {c.algorithm}" if c.min_quantity or c.algorithm else asked


class BookWriter:
    """Collects a transaction's rows, so that an order changed many times is written once."""

    def __init__(self, book_id: int, listing: Listing) -> None:
        self.book_id = book_id
        self.listing = listing
        self.entries: list[tuple[int, str, str]] = []
        self.orders: dict[int, Order] = {}
        self.placed: dict[int, tuple[commands.Place, int | None, int]] = {}
        self.trades: list[tuple[Trade, date]] = []
        self._times: dict[int, Any] = {}

    def add(self, at: int, day: date, command: commands.Command, user_id: int | None, outcome: Outcome) -> None:
        if isinstance(command, commands.Place):
            self.placed[command.order] = (command, user_id, at)
        for order in outcome.orders:
            self.orders[order.id] = order
        for trade in outcome.trades:
            self.trades.append((trade, day))

    @property
    def withdrawn(self) -> list[Order]:
        return [order for order in self.orders.values() if order.status == "withdrawn"]

    def write(self, sequence: int, head_hash: str) -> None:
        """Also moves the book's head to the last entry."""
        new: list[Sequence[Any]] = []
        changed: list[Sequence[Any]] = []
        for order in self.orders.values():
            if order.id in self.placed:
                new.append((*_state(order), *self._origin(order)))
            else:
                changed.append(_state(order))
        inserts: list[tuple[str, tuple[str, ...], Sequence[Sequence[Any]]]] = [
            ("trading_journalentry", ("id", "payload", "hash"), self.entries),
            ("trading_order", _ORDER_COLUMNS, new),
            ("trading_trade", _TRADE_COLUMNS, [self._trade_row(trade, day) for trade, day in self.trades]),
        ]
        head = (sequence, head_hash, self.book_id)
        if max(len(self.entries), len(changed), len(self.trades)) <= MOST_ROWS_IN_ONE_STATEMENT:
            # One statement for a table, so that trades get their ids in order.
            changes = [
                (sql.insert_statement(table, columns, len(rows)), [value for row in rows for value in row])
                for table, columns, rows in inserts
                if rows
            ]
            sql.execute_together([*changes, *((UPDATE_ORDER, row) for row in changed), (MOVE_HEAD, head)])
            return
        for table, columns, rows in inserts:
            sql.insert_many(table, columns, rows)
        sql.execute_many(UPDATE_ORDER, changed)
        sql.execute_many(MOVE_HEAD, [head])

    def _origin(self, order: Order) -> Sequence[Any]:
        command, user_id, at = self.placed[order.id]
        who = (self.book_id, order.owner, order.portfolio, user_id, command.representative)
        terms = ("buy" if order.buy else "sell", order.type, order.validity, command.min_quantity, command.algorithm)
        return (*who, command.ref, fingerprint(self.book_id, command), self._time(at), *terms)

    def _trade_row(self, trade: Trade, day: date) -> Sequence[Any]:
        buy, sell = self.orders[trade.buy_order], self.orders[trade.sell_order]
        return (
            *(trade_reference(self.book_id, trade.number), self.book_id, self._time(trade.at), day.isoformat()),
            *("auction" if trade.auction else "continuous", False),
            *(trade.price, trade.quantity, trade.quantity * self.listing.volume_mwh),
            *(buy.owner, sell.owner, buy.portfolio, sell.portfolio, buy.id, sell.id),
        )

    def _time(self, at: int) -> Any:
        if at not in self._times:
            self._times[at] = connection.ops.adapt_datetimefield_value(from_micros(at))
        return self._times[at]


def _state(order: Order) -> Sequence[Any]:
    price = None if order.type == "market" else order.price
    iceberg = (order.peak, order.step) if order.peak else (None, None)
    return (
        order.status,
        order.reason,
        price,
        order.quantity,
        order.visible,
        order.filled,
        order.priority,
        order.case,
        *iceberg,
        order.id,
    )
