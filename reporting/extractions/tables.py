"""The tables of an extraction. Each yields its header and then its rows, reading a page at a time."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date, timedelta
from itertools import chain
from typing import Any

from django.db.models import Q, QuerySet

from agents.models import Agent, Intermediary, Portfolio, SegmentAdmission
from common import clock
from common.money import from_milli
from products.models import Contract
from trading import journal
from trading.engine import commands, records
from trading.models import Order, Session, Trade
from trading.models.books import IDS_PER_BOOK, NO_JOURNAL
from trading.units import from_micros, to_micros

Table = Iterator[Sequence[Any]]

PAGE = 2_000
DAY = timedelta(days=1)
OWN_EVENTS = {commands.Place: "new", commands.Modify: "modified", commands.Cancel: "cancelled"}
EVENT_COLUMNS = [
    "time",
    "venue",
    "contract",
    "sequence",
    "order_id",
    "agent",
    "event",
    "side",
    "type",
    "validity",
    "price",
    "quantity_left",
    "quantity_shown",
    "quantity_traded",
    "status",
    "reason",
    "user_number",
    "representative",
]
ORDER_COLUMNS = {
    "order_id": "pk",
    "venue": "contract__venue",
    "contract": "contract__code",
    "agent": "agent__eic",
    "portfolio": "portfolio__name",
    "user_number": "entered_by_id",
    "representative": "representative__eic",
    **{
        name: name
        for name in ["ref", "entered_at", "side", "type", "validity", "min_quantity", "peak", "step", "algorithm"]
    },
    "status": "status",
    "price": "price",
    "quantity_left": "quantity",
    "quantity_traded": "filled",
}
TRADE_COLUMNS = {
    "trade_id": "reference",
    "venue": "contract__venue",
    "contract": "contract__code",
    "first_delivery": "contract__first_delivery",
    "last_delivery": "contract__last_delivery",
    **{name: name for name in ["time", "day", "origin", "imported", "price", "quantity", "volume_mwh"]},
    "buyer": "buyer__eic",
    "seller": "seller__eic",
    "buyer_portfolio": "buyer_portfolio__name",
    "seller_portfolio": "seller_portfolio__name",
    "buy_order_id": "buy_order_id",
    "sell_order_id": "sell_order_id",
    "broker": "registration__broker__eic",
    "cancelled_at": "cancellation__at",
    "cancellation_reason": "cancellation__reason",
}
AGENT_COLUMNS = {
    name: name
    for name in ["eic", "name", "acer_code", "lei", "vat_id", "address", "postcode", "town", "country", "status"]
}
ADMISSION_COLUMNS = {"agent": "agent__eic", **{name: name for name in ("segment", "admitted_on", "withdrawn_on")}}
INTERMEDIARY_COLUMNS = {name: name for name in ("eic", "name", "kind")}


class Period:
    """Both days are included. `progress` is told the percentage done, at least once for each page."""

    def __init__(self, first_day: date, last_day: date, progress: Callable[[int], None]) -> None:
        self.first_day, self.last_day, self.progress = first_day, last_day, progress
        self.start, self.end = clock.at(first_day), clock.at(last_day + DAY)
        # For each book, its orders that `order_events` met: those entered in the period as a range, the older by id.
        self._entered: dict[int, tuple[int, int]] = {}
        self._older: set[int] = set()

    def tables(self) -> Iterator[tuple[str, Table]]:
        """Read each to its end before the next."""
        yield "order_events.csv", self._order_events()
        yield "orders.csv", chain([list(ORDER_COLUMNS)], self._orders())
        in_period = Q(day__range=(self.first_day, self.last_day))
        cancelled_in_period = Q(cancellation__at__gte=self.start, cancellation__at__lt=self.end)
        yield "trades.csv", self._table(Trade.objects.filter(in_period | cancelled_in_period), TRADE_COLUMNS, 85)
        admitted = SegmentAdmission.objects.exclude(admitted_on=None)
        # Imported trades may be older than their parties' admission here, so no agent is left out by date.
        agents = Agent.objects.filter(
            Q(pk__in=admitted.values("agent_id")) | Q(pk__in=Portfolio.objects.values("agent_id"))
        )
        yield "agents.csv", self._table(agents, AGENT_COLUMNS, 95)
        yield "admissions.csv", self._table(admitted, ADMISSION_COLUMNS, 95)
        yield "intermediaries.csv", self._table(Intermediary.objects.all(), INTERMEDIARY_COLUMNS, 95)

    def _order_events(self) -> Table:
        yield EVENT_COLUMNS
        agents = dict(Agent.objects.values_list("pk", "eic"))
        intermediaries: dict[int | None, str] = dict(Intermediary.objects.values_list("pk", "eic"))
        begun = Session.objects.filter(day__lte=self.last_day + DAY).exclude(first_sequence=NO_JOURNAL)
        traded = Contract.objects.filter(pk__in=begun.values("contract_id"), last_delivery__gte=self.first_day - DAY)
        contracts = list(traded.order_by("venue", "code"))
        for done, contract in enumerate(contracts):
            for sequence, entry in self._entries(contract.pk, 70 * done // len(contracts)):
                where = from_micros(entry.at), contract.venue, contract.code, sequence
                for order, event in _events_of(entry):
                    self._note(contract.pk, order.id, event)
                    acted = event in OWN_EVENTS.values() and getattr(entry.command, "order", None) == order.id
                    representative = intermediaries.get(getattr(entry.command, "representative", None))
                    who = (entry.user, representative) if acted else (None, None)
                    yield *where, order.id, agents[order.owner], event, *_state_of(order), *who

    def _entries(self, book_id: int, percent: int) -> Iterator[tuple[int, journal.Entry]]:
        """With a session's margin on each side, since a book also takes commands between its sessions."""
        sessions = Session.objects.filter(contract_id=book_id).exclude(first_sequence=NO_JOURNAL)
        starts = sessions.order_by("day").values_list("first_sequence", flat=True)
        first = starts.filter(day__lt=self.first_day).last() or 1
        beyond = starts.filter(day__gt=self.last_day + DAY).first() or IDS_PER_BOOK
        start, end = to_micros(self.start), to_micros(self.end)
        for count, stored in enumerate(journal.read(book_id, first, beyond - 1)):
            if count % PAGE == 0:
                self.progress(percent)
            if start <= (entry := stored.decoded()).at < end:
                yield stored.sequence, entry

    def _note(self, book_id: int, order_id: int, event: str) -> None:
        entered = self._entered.get(book_id)
        if event == "new":
            self._entered[book_id] = (entered[0] if entered else order_id), order_id
        elif entered is None or order_id < entered[0]:
            self._older.add(order_id)

    def _orders(self) -> Table:
        older = sorted(self._older)
        for at in range(0, len(older), 500):
            yield from self._rows(Order.objects.filter(pk__in=older[at : at + 500]), ORDER_COLUMNS, 70)
        for done, ids in enumerate(self._entered.values()):
            percent = 70 + 15 * done // len(self._entered)
            yield from self._rows(Order.objects.filter(pk__range=ids), ORDER_COLUMNS, percent)

    def _table(self, records: QuerySet[Any], columns: dict[str, str], percent: int) -> Table:
        return chain([list(columns)], self._rows(records, columns, percent))

    def _rows(self, records: QuerySet[Any], columns: dict[str, str], percent: int) -> Table:
        """By key and not by cursor: SQLite cannot note progress while a cursor holds an older snapshot."""
        rows, after = records.order_by("pk").values_list("id", *columns.values()), 0
        while page := list(rows.filter(pk__gt=after)[:PAGE]):
            self.progress(percent)
            yield from (row[1:] for row in page)
            after = page[-1][0]


def _events_of(entry: journal.Entry) -> Iterator[tuple[records.Order, str]]:
    command = entry.command
    if isinstance(command, commands.Open):
        yield from ((order, "carried") for order in command.carried.orders)
    traded = {order_id for trade in entry.trades for order_id in (trade.buy_order, trade.sell_order)}
    for order in entry.orders:
        if isinstance(command, commands.AGENT_COMMANDS) and command.order == order.id:
            yield order, OWN_EVENTS[type(command)]
        elif order.id in traded:
            yield order, "traded"
        else:
            yield order, "changed" if order.status == "open" else order.status


def _state_of(order: records.Order) -> Sequence[Any]:
    price = None if order.type == "market" else from_milli(order.price)
    terms = "buy" if order.buy else "sell", order.type, order.validity, price
    return *terms, order.quantity, order.visible, order.filled, order.status, order.reason
