"""A day's orders, and the trades that they made, read from each book's journal a page at a time."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Collection, Iterator
from datetime import date
from itertools import islice

from django.db.models import F, OuterRef, Subquery

from common import clock, sql
from products.periods import DAY
from reporting.remit.events import Entrant, OrderEvent, TradeEvent, TradeSide
from trading import journal
from trading.book_writer import trade_reference
from trading.engine import commands
from trading.engine.records import Order
from trading.models import Book, JournalEntry, Trade
from trading.models.books import IDS_PER_BOOK
from trading.units import from_micros, to_micros

PAGE = 1_000
ENDINGS = {"cancelled": "WIT", "killed": "WIT", "withdrawn": "WIT", "expired": "EXP"}


def book_events(day: date) -> Iterator[OrderEvent | TradeEvent]:
    for book_id, sequences in _stretches(day):
        entries = (stored.decoded() for stored in journal.read(book_id, sequences[0], sequences[-1]))
        while page := list(islice(entries, PAGE)):
            entrants = _entrants_of({order.id for entry in page for order in entry.orders})
            for entry in page:
                if entry.orders:
                    yield from _events_of(book_id, entry, entrants)


def _entrants_of(order_ids: Collection[int]) -> dict[int, Entrant]:
    if not (ids := sorted(order_ids)):
        return {}
    columns = "id, entered_by_id, representative_id, algorithm, min_quantity"
    rows = sql.fetch(f"SELECT {columns} FROM trading_order WHERE id IN {sql.places(ids)}", ids)
    return {row[0]: Entrant(*row[1:]) for row in rows}


def _stretches(day: date) -> Iterator[tuple[int, range]]:
    """The part of each journal that bears the day's times. Sessions cannot say: orders also end between them."""
    start, end = to_micros(clock.at(day)), to_micros(clock.at(day + DAY))
    heads = JournalEntry.objects.filter(pk=OuterRef("head")).values("payload")
    books = Book.objects.filter(sequence__gt=0).annotate(head=F("pk") * IDS_PER_BOOK + F("sequence"))
    for book_id, last, head in books.order_by("pk").values_list("pk", "sequence", Subquery(heads)):
        reaches_day = journal.StoredEntry(last, head, "").decoded().at >= start
        if reaches_day and (found := _between(book_id, range(1, last + 1), start, end)):
            yield book_id, found


def _between(book_id: int, sequences: range, start: int, end: int) -> range:
    """By bisection, since a book's time never goes back."""

    def time_of(sequence: int) -> int:
        return next(journal.read(book_id, sequence, sequence)).decoded().at

    return sequences[bisect_left(sequences, start, key=time_of) : bisect_left(sequences, end, key=time_of)]


def _events_of(book_id: int, entry: journal.Entry, entrants: dict[int, Entrant]) -> Iterator[OrderEvent | TradeEvent]:
    time, command = from_micros(entry.at).isoformat(timespec="microseconds"), entry.command
    acted_on = command.order if isinstance(command, commands.AGENT_COMMANDS) else None
    traded: Counter[int] = Counter()
    for trade in entry.trades:
        traded.update({trade.buy_order: trade.quantity, trade.sell_order: trade.quantity})
    for order in entry.orders:
        entrant, own_command = entrants[order.id], command if order.id == acted_on else None
        user = entry.user if own_command else entrant.user
        for step in _steps(order, own_command, traded.get(order.id, 0)):
            yield OrderEvent(book_id, time, order, entrant, user, *step)
    for trade in entry.trades:
        yield TradeEvent(
            contract=book_id,
            time=time,
            reference=trade_reference(book_id, trade.number),
            origin=Trade.Origin.AUCTION if trade.auction else Trade.Origin.CONTINUOUS,
            price=trade.price,
            quantity=trade.quantity,
            buy=TradeSide(trade.buyer, trade.buy_order, entrants[trade.buy_order]),
            sell=TradeSide(trade.seller, trade.sell_order, entrants[trade.sell_order]),
            aggressor=acted_on,
        )


def _steps(order: Order, own_command: commands.Command | None, traded: int) -> Iterator[tuple[str, str, int, int]]:
    """Action, status, and the quantities shown and hidden, of each step that led to the state in the journal."""
    if isinstance(own_command, commands.Place | commands.Modify):
        offered = order.quantity + traded
        shown = min(order.peak or offered, offered)
        yield "N" if isinstance(own_command, commands.Place) else "M", "ACT", shown, offered - shown
    elif order.status == "open" and not traded:
        # A repeated auction gave it back what it had traded.
        yield "M", "ACT", *_left(order)
    if traded:
        yield ("M", "PMA", *_left(order)) if order.quantity else ("M", "MAC", traded, 0)
    if order.status in ENDINGS:
        yield "C", ENDINGS[order.status], *_left(order)


def _left(order: Order) -> tuple[int, int]:
    shown = (order.visible or min(order.peak, order.quantity)) if order.peak else order.quantity
    return shown, order.quantity - shown
