"""A book while its lock is held. Everything that changes a book does so through `locked_books`."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta

import msgspec
from django.db import connection
from django.db.models import QuerySet

from agents.standing import standing_of
from common import clock, sql
from common.errors import Refused
from common.instance import read_state
from products.switching.running import is_running, running_since
from trading import journal, models, session_terms, signals, standing_instructions
from trading.book_cache import BookCache
from trading.book_directory import limits_of, product_of
from trading.book_writer import BookWriter
from trading.engine import commands
from trading.engine.records import CarryOver, Refusal, Step
from trading.engine.session import Outcome, Session
from trading.models.books import IDS_PER_BOOK
from trading.refusals import worded
from trading.units import from_micros, to_micros

DAY = timedelta(days=1)
READ_HEAD = "SELECT sequence, hash, session_sequence FROM trading_book WHERE contract_id = %s"
SET_PLAN = "UPDATE trading_book SET session_sequence = %s, phase = %s, next_step_at = %s WHERE contract_id = %s"

_memory = BookCache()


@contextmanager
def locked_books(book_ids: Iterable[int]) -> Iterator[dict[int, "LiveBook"]]:
    """Lock books, take the steps that the clock says are due, and write what the caller then executes on them."""
    with sql.prompt_transaction():
        heads = {number: sql.fetch(READ_HEAD + sql.for_update(), [number])[0] for number in sorted(set(book_ids))}
        # Only now: whoever held a lock before may have changed rights or limits, and time has passed.
        instance = read_state()
        now = clock.now(instance)
        books = {number: LiveBook(number, head, instance.revision, now) for number, head in heads.items()}
        for book in books.values():
            book.catch_up()
            book.write()
        yield books
        for book in books.values():
            book.write()
        # Before the commit: should that fail, the cached hash is not the stored one, and the book is read again.
        for book in books.values():
            _memory.give_back(book.id, book.state)


@contextmanager
def locked_book(book_id: int) -> Iterator["LiveBook"]:
    with locked_books([book_id]) as books:
        yield books[book_id]


class LiveBook:
    def __init__(self, book_id: int, head: tuple[int, str, int], revision: int, now: datetime) -> None:
        sequence, head_hash, session_sequence = head
        self.id = book_id
        self.revision = revision
        self.catalogue, self.listing, _book_id = product_of(revision, book_id)
        self.state = _memory.take(book_id, sequence, head_hash, session_sequence)
        self.now = to_micros(now)
        self.today = now.date()
        if self.now < self.state.last_at:
            # A host's clock is behind or has stepped back. A book's time never does.
            self.now = self.state.last_at
            self.today = from_micros(self.now).date()
        self._session_sequence = session_sequence
        self._writer = BookWriter(book_id, self.listing)
        self._plan_changed = False

    @property
    def session(self) -> Session:
        if self.state.session is None:
            raise Refusal("not_listed", product=self.listing.code, day=self.today)
        return self.state.session

    @property
    def next_id(self) -> int:
        return self.id * IDS_PER_BOOK + self.state.sequence + 1

    def execute(self, command: commands.Command, user_id: int | None = None, at: int | None = None) -> Outcome:
        """Apply and journal a command, or raise `Refusal` with nothing changed."""
        if isinstance(command, commands.AGENT_COMMANDS) and not is_running(self.listing.segment, self.revision):
            # It was switched off while this command waited for the book.
            raise Refusal("not_listed", product=self.listing.code, day=self.today)
        state = self.state
        at = self.now if at is None else max(at, state.last_at)
        state.session, outcome = journal.replay(state.session, at, command)
        entry_id = self.next_id
        payload = journal.encode(at, command, user_id, outcome)
        state.hash = journal.chain(state.hash, entry_id, payload)
        state.sequence += 1
        state.last_at = at
        self._writer.entries.append((entry_id, payload, state.hash))
        self._writer.add(at, state.session.day, command, user_id, outcome)
        if not isinstance(command, commands.AGENT_COMMANDS):
            self._plan_changed = True
        return outcome

    def instruct(self, command: commands.Command, user_id: int | None) -> Outcome:
        """Execute a command of the market's own, and any step that it makes due. A refusal comes worded."""
        try:
            outcome = self.execute(command, user_id)
        except Refusal as refusal:
            raise worded(refusal, self.listing) from None
        self.catch_up()
        return outcome

    def catch_up(self) -> None:
        """Each step bears the time for which it was set, so a late worker gives the results of a punctual one."""
        while True:
            step = self.state.session.next_step if self.state.session else None
            if step is None:
                if not self._open_next_session():
                    return
                continue
            self._follow_limits(min(step.at, self.now))
            if step.at > self.now:
                return
            self._take(step)

    def write(self) -> None:
        if self._writer.entries:
            self._writer.write(self.state.sequence, self.state.hash)
            if self._writer.withdrawn:
                signals.orders_withdrawn.send(LiveBook, listing=self.listing, orders=self._writer.withdrawn)
            self._writer = BookWriter(self.id, self.listing)
        if self._plan_changed:
            phase = self.state.session.phase if self.state.session else "UPC"
            wake_at = connection.ops.adapt_datetimefield_value(self._wake_at())
            sql.execute_many(SET_PLAN, [(self._session_sequence, phase, wake_at, self.id)])
            self._plan_changed = False

    def _follow_limits(self, at: int) -> None:
        limits = limits_of(self.revision, self.id, self.session.day)
        if limits != self.session.limits:
            self.execute(commands.SetLimits(limits), at=at)

    def _take(self, step: Step) -> None:
        session = self.session
        first = session.stage == "UPC"
        outcome = self.execute(commands.Advance(self._barred_orders() if first else {}), at=step.at)
        if first and step.kind == "auction":
            self._announce_auction()
        if step.kind == "close":
            quotes = msgspec.json.encode(session.quote_taker.quotes).decode()
            self._session_row().update(closed_at=from_micros(step.at), quotes=quotes, prices_due=True)
            self._remove_orders_if_delisted(session.day, step.at)
        elif outcome.trades:
            self._session_row().update(prices_due=True)

    def _announce_auction(self) -> None:
        """Orders that were held for it enter at the moment of its opening, however late the step is taken."""
        present = self.now, self.today
        self.now, self.today = self.state.last_at, self.session.day
        signals.auction_opened.send(LiveBook, book=self)
        self.now, self.today = present

    def _barred_orders(self) -> dict[int, str]:
        barred = {}
        for order in self.session.book:
            try:
                side = "buy" if order.buy else "sell"
                standing_of(self.revision, order.owner).check(self.listing, side, self.session.day)
            except Refused as refusal:
                barred[order.id] = refusal.code
        return barred

    def _open_next_session(self) -> bool:
        self._plan_changed = True
        if (since := running_since(self.listing.segment, self.revision)) is None:
            return False
        previous = self.state.session
        # The days on which the segment was off had no session.
        day = max(previous.day + DAY, since) if previous else self.today
        while day <= self.today and not self.catalogue.is_listed(self.listing, day):
            day += DAY
        if day > self.today:
            self._remove_orders_if_delisted(self.today - DAY, self.now)
            return False
        limits = limits_of(self.revision, self.id, day)
        carried = previous.carry_over() if previous else CarryOver()
        self.execute(session_terms.opening(self.listing, day, limits, carried), at=to_micros(clock.at(day)))
        self._session_sequence = self.state.sequence
        for command in standing_instructions.on_opening(self.revision, self.listing, self.session):
            self.execute(command, at=self.state.last_at)
        models.Session.objects.create(contract_id=self.id, day=day, first_sequence=self.state.sequence)
        return True

    def _remove_orders_if_delisted(self, ended_day: date, at: int) -> None:
        if ended_day >= self.listing.last_trading_day and self.state.session and self.session.book.orders:
            self.execute(commands.Withdraw(sorted(self.session.book.orders), "listing_ended"), at=at)

    def _session_row(self) -> QuerySet[models.Session]:
        return models.Session.objects.filter(contract_id=self.id, day=self.session.day)

    def _wake_at(self) -> datetime | None:
        if self.state.session and (step := self.state.session.next_step):
            return from_micros(step.at)
        if not is_running(self.listing.segment, self.revision):
            return None
        # Every midnight, not the next trading day's: staff may change the calendar meanwhile.
        return clock.at(self.today + DAY) if self.today < self.listing.last_trading_day else None
