"""Puts what has been committed into the feed, in one order, for whoever reads next.

Ids cannot serve as a cursor: on PostgreSQL, transactions on different books commit out of id order. So events are
numbered afterwards, under a lock of their own that order entry never takes.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db.models import F, Max, Q, QuerySet
from django.db.models.signals import post_save
from django.dispatch import receiver

from agents.models import Message
from common import sql
from trading.book_cache import BookCache, BookState
from trading.feed import book_events, record_events
from trading.models import Book, FeedEvent, FeedMark, FeedProgress, Trade, TradeCancellation, UnfedMessage

# Records of one kind in a transaction. Small, because on SQLite order entry waits for it.
ROUND = 200
BOOKS_PER_ROUND = 20
# Longer than a waiting SQLite writer sleeps between its tries.
PAUSE_SECONDS = 0.15

_memory = BookCache()
_memory_lock = threading.RLock()


@receiver(post_save, sender=Message)
def note_message(instance: Message, **kwargs: Any) -> None:
    UnfedMessage.objects.create(message=instance)


def collect(rounds: int = 5) -> bool:
    """True if all that was committed before the call is now in the feed."""
    for _round in range(rounds):
        behind = list(_books_behind()[:BOOKS_PER_ROUND])
        if not behind and not _other_records_wait():
            return True
        # Restoring a book can take a whole day's replay, which is better done before the lock.
        for book in behind:
            with book_at(_mark_of(book)):
                pass
        with locked_feed() as progress:
            if _collect_round(progress):
                return True
    return False


def collect_backlog(seconds: float = 2) -> None:
    """Pauses between rounds, so that on SQLite a backlog cannot keep orders from the one writer."""
    deadline = time.monotonic() + seconds
    while not collect(rounds=1) and time.monotonic() < deadline:
        time.sleep(PAUSE_SECONDS)


@contextmanager
def locked_feed() -> Iterator[FeedProgress]:
    with sql.prompt_transaction():
        yield FeedProgress.objects.select_for_update().get_or_create(pk=1)[0]


@contextmanager
def book_at(mark: FeedMark) -> Iterator[BookState]:
    with _memory_lock:
        state = _memory.take(mark.book_id, mark.sequence, mark.hash, mark.session_sequence)
        yield state
        _memory.give_back(mark.book_id, state)


def last_number(agent_id: int | None) -> int:
    return FeedEvent.objects.filter(agent=agent_id).aggregate(last=Max("number"))["last"] or 0


def _collect_round(progress: FeedProgress) -> bool:
    # Effects are read before their causes and told after them, so a cancellation never precedes its trade.
    messages = list(UnfedMessage.objects.select_related("message").order_by("pk")[:ROUND])
    cancellations = list(_new_cancellations(progress).values_list("pk", "trade_id")[:ROUND])
    trades = list(_new_outside_trades(progress)[:ROUND])
    events, books_done = _follow_books()
    for trade in trades:
        events += record_events.of_trade(trade)
        progress.last_trade = trade.pk
    causes_done = books_done and len(trades) < ROUND
    if causes_done:
        cancelled = record_events.trades_in_full().select_related("cancellation")
        by_id = cancelled.in_bulk([trade_id for _pk, trade_id in cancellations])
        for cancellation_id, trade_id in cancellations:
            events += record_events.of_cancellation(by_id[trade_id])
            progress.last_cancellation = cancellation_id
        events += [record_events.of_message(unfed.message) for unfed in messages]
        UnfedMessage.objects.filter(pk__in=[unfed.pk for unfed in messages]).delete()
    progress.save()
    _append(events)
    return causes_done and len(cancellations) < ROUND and len(messages) < ROUND


def _follow_books() -> tuple[list[FeedEvent], bool]:
    behind = list(_books_behind()[: BOOKS_PER_ROUND + 1])
    # Each book gets a share, so that a busy one holds up no other.
    share = max(ROUND // max(len(behind), 1), 1)
    done = len(behind) <= BOOKS_PER_ROUND
    events = []
    for book in behind[:BOOKS_PER_ROUND]:
        mark = _mark_of(book)
        with book_at(mark) as state:
            events += book_events.follow(mark, state, book.contract.tick, min(book.sequence, mark.sequence + share))
        mark.save()
        done &= mark.sequence == book.sequence
    return sorted(events, key=lambda event: event.time.timestamp()), done


def _append(events: list[FeedEvent]) -> None:
    last = {agent_id: last_number(agent_id) for agent_id in {event.agent_id for event in events}}
    for event in events:
        event.number = last[event.agent_id] = last[event.agent_id] + 1
    FeedEvent.objects.bulk_create(events, batch_size=1000)


def _books_behind() -> QuerySet[Book]:
    books = Book.objects.select_related("contract", "feed_mark").order_by("pk")
    return books.filter(Q(feed_mark=None, sequence__gt=0) | Q(sequence__gt=F("feed_mark__sequence")))


def _mark_of(book: Book) -> FeedMark:
    return getattr(book, "feed_mark", None) or FeedMark(book_id=book.pk)


def _other_records_wait() -> bool:
    progress = FeedProgress.objects.first() or FeedProgress()
    waiting = (UnfedMessage.objects.all(), _new_outside_trades(progress), _new_cancellations(progress))
    return any(records.exists() for records in waiting)


# OTC trades, imported trades and cancellations are written under the back office's lock, so they commit in id order.
def _new_outside_trades(progress: FeedProgress) -> QuerySet[Trade]:
    return record_events.trades_in_full().filter(buy_order=None, pk__gt=progress.last_trade).order_by("pk")


def _new_cancellations(progress: FeedProgress) -> QuerySet[TradeCancellation]:
    return TradeCancellation.objects.filter(pk__gt=progress.last_cancellation).order_by("pk")
