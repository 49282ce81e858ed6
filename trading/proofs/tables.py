"""The tables of orders and trades say what the journals say: nothing missing, nothing extra, nothing changed.

The rows are worked out here anew, not by `book_writer`, so that a mistake of the writer's shows too.
"""

from collections.abc import Iterator
from datetime import date
from itertools import islice
from typing import Any

import msgspec
from django.db.models import F, Q, QuerySet

from common.money import from_milli
from trading import journal, models
from trading.book_writer import fingerprint, trade_reference
from trading.engine import commands
from trading.engine.records import Order, Trade
from trading.models.books import IDS_PER_BOOK
from trading.proofs.chains import all_books
from trading.units import from_micros

Row = dict[str, Any]
BATCH = 2_000


def find_faults() -> Iterator[str]:
    last_trades = {}
    cancelled: set[str] = set()
    for book in all_books():
        expected = ExpectedRows(book)
        yield from (f"{book}: {fault}" for fault in expected.differences())
        last_trades[book.pk] = expected.last_trade
        cancelled |= expected.cancelled
    yield from _extra_trades(last_trades)
    yield from _wrong_cancellations(cancelled)
    bookless = models.Order.objects.annotate(book=F("id") / IDS_PER_BOOK)
    for order in bookless.exclude(book__in=models.Book.objects.values("pk")).iterator():
        yield f"Order {order.pk} is in no journal."


class ExpectedRows:
    """Reads a journal a batch at a time, and remembers only the orders that may yet change."""

    def __init__(self, book: models.Book) -> None:
        self.book = book
        self.last_trade = 0
        self.cancelled: set[str] = set()
        self._day = date.min
        self._orders: dict[int, Row] = {}
        self._trades: dict[str, Row] = {}
        self._placed: set[int] = set()
        # Repeating an auction brings its orders back to life.
        self._last_auction: set[int] = set()

    def differences(self) -> Iterator[str]:
        entries, after = journal.read(self.book.pk), -1
        while batch := list(islice(entries, BATCH)):
            for stored in batch:
                try:
                    self._note(stored.decoded())
                except (msgspec.DecodeError, KeyError):
                    yield f"entry {stored.sequence} cannot be read, so its rows were not checked."
            yield from self._extra_orders(after, batch[-1].sequence)
            after = batch[-1].sequence
            ended = [key for key, row in self._orders.items() if row.get("status") != "open"]
            settled = {key: self._orders.pop(key) for key in ended if key not in self._last_auction}
            yield from _compare("order", models.Order.objects.all(), "id", settled)
            yield from _compare("trade", models.Trade.objects.all(), "reference", self._trades)
            self._trades, self._placed = {}, set()
        yield from _compare("order", models.Order.objects.all(), "id", self._orders)
        yield from self._extra_orders(after, IDS_PER_BOOK - 1)

    def _note(self, entry: journal.Entry) -> None:
        command = entry.command
        match command:
            case commands.Open():
                self._day, self._last_auction = command.day, set()
            case commands.Place():
                self._placed.add(command.order)
                self._orders[command.order] = {
                    "contract_id": self.book.pk,
                    "ref": command.ref,
                    "fingerprint": fingerprint(self.book.pk, command),
                    "entered_at": entry.at,
                    "entered_by_id": entry.user,
                    "representative_id": command.representative,
                    "min_quantity": command.min_quantity,
                    "algorithm": command.algorithm,
                }
            case commands.CancelTrades():
                self.cancelled.update(trade_reference(self.book.pk, number) for number in command.trades)
            case commands.Advance():
                self._last_auction.update(order.id for order in entry.orders)
        for order in entry.orders:
            self._orders.setdefault(order.id, {}).update(_order_row(order))
        for trade in entry.trades:
            self.last_trade = trade.number
            self._trades[trade_reference(self.book.pk, trade.number)] = self._trade_row(trade)

    def _trade_row(self, trade: Trade) -> Row:
        return {
            "contract_id": self.book.pk,
            "time": trade.at,
            "day": self._day,
            "origin": "auction" if trade.auction else "continuous",
            "imported": False,
            "price": from_milli(trade.price),
            "quantity": trade.quantity,
            "volume_mwh": trade.quantity * self.book.contract.volume_mwh,
            "buyer_id": trade.buyer,
            "seller_id": trade.seller,
            "buyer_portfolio_id": self._orders[trade.buy_order]["portfolio_id"],
            "seller_portfolio_id": self._orders[trade.sell_order]["portfolio_id"],
            "buy_order_id": trade.buy_order,
            "sell_order_id": trade.sell_order,
        }

    def _extra_orders(self, after: int, last: int) -> Iterator[str]:
        base = self.book.pk * IDS_PER_BOOK
        stored = models.Order.objects.filter(id__gt=base + after, id__lte=base + last).values_list("id", flat=True)
        return (f"order {key} is not in the journal." for key in stored.iterator() if key not in self._placed)


def _order_row(order: Order) -> Row:
    same = ("type", "validity", "status", "reason", "quantity", "visible", "filled", "priority")
    return {name: getattr(order, name) for name in same} | {
        "agent_id": order.owner,
        "case_number": order.case,
        "portfolio_id": order.portfolio,
        "side": "buy" if order.buy else "sell",
        "price": None if order.type == "market" else from_milli(order.price),
        "peak": order.peak or None,
        "step": from_milli(order.step) if order.peak else None,
    }


def _compare(noun: str, table: QuerySet[Any], key: str, expected: dict[Any, Row]) -> Iterator[str]:
    keys = iter(expected)
    while batch := list(islice(keys, 500)):
        stored = {row[key]: row for row in table.filter(**{f"{key}__in": batch}).values()}
        for name in batch:
            if name not in stored:
                yield f"{noun} {name} is missing."
                continue
            for column, due in expected[name].items():
                found = stored[name][column]
                if column in ("time", "entered_at"):
                    # In UTC: the hour that October repeats is equal to no time of another zone.
                    due = from_micros(due).astimezone(found.tzinfo)
                if found != due:
                    yield f"{noun} {name} has {column} {found}, but the journal gives {due}."


def _matched_trades() -> QuerySet[models.Trade]:
    """Imported, OTC and voice trades come of no order, and are in no journal."""
    from_a_book = Q(imported=False) & ~Q(origin__in=[models.Trade.Origin.OTC, models.Trade.Origin.VOICE])
    return models.Trade.objects.filter(from_a_book | Q(buy_order__isnull=False) | Q(sell_order__isnull=False))


def _extra_trades(last_trades: dict[int, int]) -> Iterator[str]:
    for book_id, reference in _matched_trades().values_list("contract", "reference").iterator():
        digits = reference.rpartition("-")[2]
        number = int(digits) if digits.isdecimal() else 0
        if reference != trade_reference(book_id, number) or not 0 < number <= last_trades.get(book_id, 0):
            yield f"Trade {reference} is in no journal."


def _wrong_cancellations(journalled: set[str]) -> Iterator[str]:
    stored = set(_matched_trades().filter(cancellation__isnull=False).values_list("reference", flat=True))
    for reference in sorted(journalled - stored):
        yield f"Trade {reference} stands, but the journal cancelled it."
    for reference in sorted(stored - journalled):
        yield f"Trade {reference} is cancelled, but not in the journal."
