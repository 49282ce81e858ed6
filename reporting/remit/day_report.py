"""Writes all that happened to orders and trades on one calendar day. The same data always gives the same bytes."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from datetime import date

from common import clock
from common.snapshot import snapshot
from products.periods import DAY
from reporting.remit.book_events import book_events
from reporting.remit.events import OrderEvent, TradeEvent
from reporting.remit.files import Files, OpenFile, ReportFile
from reporting.remit.records import order_record, trade_record
from reporting.remit.reference import Missing, Problem, Reference
from reporting.remit.trade_events import trade_events
from trading.models import Book


@dataclass(frozen=True)
class DayReport:
    files: list[ReportFile] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # Records that are in no file because of the problems.
    held_back: int = 0
    # Records of imported trades, where the operator has chosen not to report those.
    left_to_others: int = 0

    @property
    def orders(self) -> int:
        return sum(file.orders for file in self.files)

    @property
    def trades(self) -> int:
        return sum(file.trades for file in self.files)

    @property
    def complete(self) -> bool:
        return not self.problems


def write_day(day: date, open_file: OpenFile, only_agent: int | None = None) -> DayReport:
    """`open_file` gives a binary file for a name. It is called while the database is only being read."""
    with snapshot():
        writer = _Writer(day, open_file, only_agent)
        for event in _events(day):
            if isinstance(event, OrderEvent):
                writer.add_order(event)
            else:
                writer.add_trade(event)
        return writer.finish()


def has_records(day: date) -> bool:
    return next(_events(day), None) is not None


def is_final(day: date) -> bool:
    """Whether the day is over, and no book has yet to take one of its steps, such as the close."""
    return day < clock.today() and not Book.objects.filter(next_step_at__lt=clock.at(day + DAY)).exists()


def _events(day: date) -> Iterator[OrderEvent | TradeEvent]:
    yield from book_events(day)
    yield from trade_events(day)


class _Writer:
    def __init__(self, day: date, open_file: OpenFile, only_agent: int | None) -> None:
        self.reference, self.only_agent = Reference(), only_agent
        self.files = Files(day, self.reference, open_file)
        self.problems: Counter[Problem] = Counter()
        self.held_back = self.left_to_others = 0

    def add_order(self, event: OrderEvent) -> None:
        if self.only_agent in (None, event.order.owner):
            try:
                contract = self.reference.contract(event.contract)
                self.files.add("Order", contract, [order_record(event, contract, self.reference)])
            except Missing as missing:
                self._hold_back(missing)

    def add_trade(self, event: TradeEvent) -> None:
        sides = [side for side in (event.buy, event.sell) if self.only_agent in (None, side.agent)]
        if event.imported and not self.reference.reports_imported:
            self.left_to_others += len(sides)
            return
        records = []
        for side in sides:
            try:
                contract = self.reference.contract(event.contract)
                records.append(trade_record(event, side, contract, self.reference))
            except Missing as missing:
                self._hold_back(missing)
        if records:
            self.files.add("Trade", contract, records)

    def finish(self) -> DayReport:
        self.files.flush()
        problems = [replace(problem, records=records) for problem, records in self.problems.items()]
        return DayReport(self.files.written, problems, self.held_back, self.left_to_others)

    def _hold_back(self, missing: Missing) -> None:
        self.problems.update(missing.problems)
        self.held_back += 1
