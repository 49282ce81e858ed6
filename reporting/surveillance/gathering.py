"""Reads a closed session's facts from its journal and its trades."""

from collections.abc import Iterable, Mapping
from datetime import timedelta
from typing import NamedTuple

import msgspec

from common.money import to_milli
from common.revision import current_revision
from reporting.surveillance.facts import Best, Deal, OrderEvent, SessionFacts, Tie
from trading import journal, session_terms
from trading.book_directory import product_of
from trading.book_writer import trade_reference
from trading.disclosure import rules as disclosure
from trading.engine import commands
from trading.engine.records import Quotes
from trading.engine.session import Session as Engine
from trading.models import DailyPrice, Session, Trade
from trading.models.books import IDS_PER_BOOK, NO_JOURNAL
from trading.units import to_micros

# An older last price says too little about today's.
PREVIOUS_PRICE_LASTS = timedelta(days=7)


class Match(NamedTuple):
    """What the journal adds to a trade. The defaults are those of a trade outside the book."""

    sequence: int | None = None
    buyer_showed: int = 0
    seller_showed: int = 0


class Replay:
    """What the agents did in the book, and what it showed. The tables keep neither."""

    def __init__(self, book_id: int, entries: Iterable[journal.StoredEntry]) -> None:
        self.events: list[OrderEvent] = []
        self.best: list[Best] = []
        self.matches: dict[str, Match] = {}
        engine: Engine | None = None
        for stored in entries:
            entry = stored.decoded()
            if engine is not None:
                self._note_command(engine, stored.sequence, entry)
            for trade in entry.trades:
                shown = _on_show(engine, trade.buy_order), _on_show(engine, trade.sell_order)
                self.matches[trade_reference(book_id, trade.number)] = Match(stored.sequence, *shown)
            engine, _outcome = journal.replay(engine, entry.at, entry.command)
            self._note_best(engine, entry.at)

    def _note_command(self, before: Engine, sequence: int, entry: journal.Entry) -> None:
        command, on_show = entry.command, before.stage == "CON"
        if isinstance(command, commands.Place):
            terms = command.order, command.owner, command.buy, command.price, command.quantity
            self.events.append(OrderEvent(sequence, entry.at, "entered", *terms))
        elif isinstance(command, commands.Modify):
            old = before.book.orders[command.order]
            quantity = old.quantity if command.quantity is None else command.quantity
            removed = max(old.visible - min(quantity, command.peak or old.peak or quantity), 0) if on_show else 0
            terms = old.id, old.owner, old.buy, old.price if command.price is None else command.price, quantity
            self.events.append(OrderEvent(sequence, entry.at, "modified", *terms, removed))
        for order_id in _withdrawn_by_owner(entry):
            old = before.book.orders[order_id]
            terms = old.id, old.owner, old.buy, old.price, old.quantity
            self.events.append(OrderEvent(sequence, entry.at, "withdrawn", *terms, old.visible if on_show else 0))

    def _note_best(self, engine: Engine, at: int) -> None:
        book = engine.book
        bid, ask = (book.buys.best_price(), book.sells.best_price()) if engine.stage == "CON" else (None, None)
        if not self.best or (self.best[-1].bid, self.best[-1].ask) != (bid, ask):
            self.best.append(Best(at, bid, ask))


def facts_of(session: Session, ties: Mapping[int, set[Tie]]) -> SessionFacts:
    if session.closed_at is None:
        raise ValueError("A session cannot be examined before it has closed")
    listing = product_of(current_revision(), session.contract_id).listing
    replay, closed_at = Replay(session.contract_id, _entries(session)), to_micros(session.closed_at)
    deals = _deals(session, replay.matches)
    return SessionFacts(
        closed_at=closed_at,
        deals=deals,
        events=replay.events,
        best=replay.best,
        ties=ties,
        # As in `daily_prices`.
        quotes=Quotes() if disclosure.applies(listing) else msgspec.json.decode(session.quotes or "{}", type=Quotes),
        price_rules=session_terms.price_rules(listing, closed_at),
        previous_price=_previous_price(session) if deals else None,
    )


def _on_show(engine: Engine | None, order_id: int) -> int:
    order = engine.book.orders.get(order_id) if engine is not None and engine.stage == "CON" else None
    return order.visible if order else 0


def _withdrawn_by_owner(entry: journal.Entry) -> list[int]:
    by_switch = isinstance(entry.command, commands.Withdraw) and entry.command.reason == "kill_switch"
    return [order.id for order in entry.orders] if by_switch or isinstance(entry.command, commands.Cancel) else []


def _entries(session: Session) -> Iterable[journal.StoredEntry]:
    if session.first_sequence == NO_JOURNAL:
        return ()
    later = Session.objects.filter(contract_id=session.contract_id, first_sequence__gt=session.first_sequence)
    next_begins = later.order_by("day").values_list("first_sequence", flat=True).first() or IDS_PER_BOOK
    return journal.read(session.contract_id, session.first_sequence, next_begins - 1)


def _deals(session: Session, matches: Mapping[str, Match]) -> list[Deal]:
    trades = Trade.objects.filter(day=session.day, contract_id=session.contract_id, imported=False)
    terms = ("quantity", "buyer", "seller", "cancellation", "registration__registered_at")
    rows = trades.order_by("time", "id").values_list("reference", "time", "origin", "price", *terms)
    return [
        Deal(
            reference,
            to_micros(time),
            origin,
            to_milli(price),
            quantity,
            buyer,
            seller,
            cancelled=cancellation is not None,
            registered_at=registered_at and to_micros(registered_at),
            **matches.get(reference, Match())._asdict(),
        )
        for reference, time, origin, price, quantity, buyer, seller, cancellation, registered_at in rows
    ]


def _previous_price(session: Session) -> int | None:
    recent = DailyPrice.objects.filter(
        contract_id=session.contract_id, day__lt=session.day, day__gte=session.day - PREVIOUS_PRICE_LASTS
    )
    # A day's later version replaces its earlier ones, even where it has no price.
    by_day = dict(recent.order_by("day", "version").values_list("day", "last"))
    return next((to_milli(price) for price in reversed(by_day.values()) if price is not None), None)
