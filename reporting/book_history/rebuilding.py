"""A session's journal, replayed through the engine. Its events are numbered from 1, which is the opening."""

from bisect import bisect_right
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache

from django.utils.translation import gettext as _

from common.errors import Refused
from trading import journal
from trading.engine import commands
from trading.engine.records import Trade
from trading.engine.session import Session as EngineSession
from trading.models import Book, Session
from trading.models.books import NO_JOURNAL, Phase


@dataclass
class Timeline:
    """What the chart and the stepping need of a whole session."""

    book_id: int
    first_sequence: int
    times: list[int] = field(default_factory=list)
    # The time of each change of a side's best price. It has none outside continuous trading.
    bids: list[tuple[int, int | None]] = field(default_factory=list)
    asks: list[tuple[int, int | None]] = field(default_factory=list)
    trades: list[Trade] = field(default_factory=list)
    cancelled_trades: set[int] = field(default_factory=set)
    trading_events: list[int] = field(default_factory=list)
    opened_at: int | None = None
    closed_at: int | None = None

    def event_at(self, micros: int) -> int:
        """The last event at or before the moment."""
        return max(bisect_right(self.times, micros), 1)

    def trade_before(self, event: int) -> int | None:
        return max((each for each in self.trading_events if each < event), default=None)

    def trade_after(self, event: int) -> int | None:
        return next((each for each in self.trading_events if each > event), None)


def session_in_force(contract_id: int, day: date) -> Session:
    """On a day without a session, a book stands as the last one left it."""
    sessions = Session.objects.filter(contract_id=contract_id, day__lte=day).exclude(first_sequence=NO_JOURNAL)
    session = sessions.select_related("contract").order_by("-day").first()
    if session is None:
        raise Refused("no_session", _("This contract's book had no session on or before that day."))
    return session


def timeline_of(session: Session) -> Timeline:
    # The head first: a session that opens between the two queries must not be taken for a part of this one.
    head = Book.objects.get(pk=session.contract_id).sequence
    later = Session.objects.filter(contract_id=session.contract_id, first_sequence__gt=session.first_sequence)
    following = later.order_by("first_sequence").values_list("first_sequence", flat=True).first()
    last = following - 1 if following else head
    last_hash = next(journal.read(session.contract_id, last, last)).hash
    return _timeline(session.contract_id, session.first_sequence, last, last_hash)


def state_after(timeline: Timeline, event: int) -> tuple[journal.Entry, EngineSession]:
    replayed = _replay(timeline.book_id, timeline.first_sequence, timeline.first_sequence + event - 1)
    return deque(replayed, maxlen=1).pop()


@lru_cache(maxsize=4)
def _timeline(book_id: int, first: int, last: int, last_hash: str) -> Timeline:
    """The hash stands for everything before it, so what is cached under it cannot be stale."""
    timeline = Timeline(book_id, first)
    for event, (entry, state) in enumerate(_replay(book_id, first, last), 1):
        timeline.times.append(entry.at)
        phase = state.phase
        for changes, side in (timeline.bids, state.book.buys), (timeline.asks, state.book.sells):
            best = side.best_price() if phase == Phase.CONTINUOUS else None
            if not changes or changes[-1][1] != best:
                changes.append((entry.at, best))
        if entry.trades:
            timeline.trades += entry.trades
            timeline.trading_events.append(event)
        if isinstance(entry.command, commands.CancelTrades):
            timeline.cancelled_trades.update(entry.command.trades)
        if timeline.opened_at is None and phase != Phase.UPCOMING:
            timeline.opened_at = entry.at
        if timeline.closed_at is None and phase == Phase.FINISHED:
            timeline.closed_at = entry.at
    return timeline


def _replay(book_id: int, first: int, last: int) -> Iterator[tuple[journal.Entry, EngineSession]]:
    """The same state object each time, moved on by one entry."""
    state = None
    for stored in journal.read(book_id, first, last):
        entry = stored.decoded()
        state, _outcome = journal.replay(state, entry.at, entry.command)
        yield entry, state
