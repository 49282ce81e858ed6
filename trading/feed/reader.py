"""Reading the feed from a cursor, and the snapshot that a client starts from."""

import re
from dataclasses import dataclass, replace
from typing import Self

from django.db.models import F, Q, QuerySet
from django.utils.translation import gettext as _

from common.errors import Refused
from common.revision import current_revision
from trading import market_data
from trading.book_directory import product_of
from trading.feed import collector, shapes
from trading.feed.book_events import refs_of
from trading.models import FeedEvent, FeedMark

START = "start"


@dataclass(frozen=True)
class Cursor:
    """How many of everybody's events, and of the agent's own, lie behind."""

    agent_id: int
    shared: int = 0
    own: int = 0

    def __str__(self) -> str:
        return f"{self.agent_id}.{self.shared}.{self.own}"

    @classmethod
    def at_end(cls, agent_id: int) -> Self:
        return cls(agent_id, collector.last_number(None), collector.last_number(agent_id))

    @classmethod
    def parse(cls, agent_id: int, text: str) -> Self:
        if text == START:
            return cls(agent_id)
        if parts := re.fullmatch(rf"{agent_id}\.([0-9]{{1,18}})\.([0-9]{{1,18}})", text):
            cursor, end = cls(agent_id, int(parts[1]), int(parts[2])), cls.at_end(agent_id)
            if cursor.shared <= end.shared and cursor.own <= end.own:
                return cursor
        raise Refused("bad_cursor", _("The feed did not give this cursor to your agent. Start again from a snapshot."))


@dataclass(frozen=True)
class Page:
    events: list[FeedEvent]
    cursor: Cursor
    more: bool


@dataclass(frozen=True)
class Snapshot:
    cursor: Cursor
    books: list[shapes.Data]


def events_in_full() -> QuerySet[FeedEvent]:
    return FeedEvent.objects.select_related("contract", "message")


def read(agent_id: int, after: str | None, limit: int, *, with_market: bool = True) -> Page:
    """Without a cursor there are no events, only the cursor of this moment."""
    complete = collector.collect()
    end = _settled_end(agent_id)
    if after is None:
        return Page([], end, more=not complete)
    cursor = Cursor.parse(agent_id, after)
    events = events_in_full().order_by("number")
    own = events.filter(agent=agent_id, number__gt=cursor.own, number__lte=end.own)
    shared = events.filter(agent=None, number__gt=cursor.shared, number__lte=end.shared)
    if not with_market:
        shared = shared.filter(type=FeedEvent.Type.MESSAGE)
    found = sorted([*own[: limit + 1], *shared[: limit + 1]], key=lambda event: event.pk)
    if len(found) <= limit:
        return Page(found, Cursor(agent_id, max(end.shared, cursor.shared), max(end.own, cursor.own)), not complete)
    for event in found[:limit]:
        cursor = replace(cursor, own=event.number) if event.agent_id else replace(cursor, shared=event.number)
    return Page(found[:limit], cursor, more=True)


def snapshot(agent_id: int) -> Snapshot:
    """Every running book and the agent's open orders, exactly as they stood at the cursor."""
    collector.collect()
    with collector.locked_feed():
        cursor = Cursor.at_end(agent_id)
        running = Q(book__next_step_at__isnull=False) | Q(sequence__lt=F("book__sequence"))
        marks = list(FeedMark.objects.filter(running).select_related("book__contract").order_by("pk"))
    revision = current_revision()
    return Snapshot(cursor, [_book(mark, agent_id, revision) for mark in marks])


def _settled_end(agent_id: int) -> Cursor:
    """Its two numbers are read one after the other, so read again if a collector committed in between."""
    end = Cursor.at_end(agent_id)
    while (again := Cursor.at_end(agent_id)) != end:
        end = again
    return end


def _book(mark: FeedMark, agent_id: int, revision: int) -> shapes.Data:
    contract = mark.book.contract
    listing = product_of(revision, contract.pk).listing
    with collector.book_at(mark) as state:
        session = state.session
        if session is None:
            raise RuntimeError(f"The feed has marked book {mark.book_id}, whose journal is empty")
        own = [order for order in session.book if order.owner == agent_id]
        refs = refs_of(order.id for order in own)
        return {
            "product": contract.code,
            **shapes.phase(session),
            "has_orders": market_data.auction_has_orders(session),
            "lines": shapes.lines(shapes.on_show(session.book, session, listing, revision), contract.tick),
            "orders": [shapes.own_order(order, refs[order.id], session, contract.tick) for order in own],
        }
