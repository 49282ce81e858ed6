"""Works out a book's events by replaying its journal: an entry alone says neither the phase nor what was on show."""

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from common.revision import current_revision
from products.listings import Listing
from trading import journal, market_data, models
from trading.book_cache import BookState
from trading.book_directory import product_of
from trading.book_writer import trade_reference
from trading.engine import commands
from trading.engine.records import Order
from trading.engine.session import Session
from trading.feed import record_events, shapes
from trading.models import FeedEvent, FeedMark
from trading.units import from_micros

Type = FeedEvent.Type


def refs_of(order_ids: Iterable[int]) -> dict[int, str]:
    return {pk: order.ref for pk, order in models.Order.objects.only("ref").in_bulk(list(order_ids)).items()}


def follow(mark: FeedMark, state: BookState, tick: Decimal, last: int) -> list[FeedEvent]:
    """The events of the entries after the mark, up to `last`. The mark and the state move on with them."""
    stored = list(journal.read(mark.book_id, mark.sequence + 1, last))
    entries = [each.decoded() for each in stored]
    refs = refs_of({order.id for entry in entries for order in entry.orders})
    references = [trade_reference(mark.book_id, trade.number) for entry in entries for trade in entry.trades]
    trades = record_events.trades_in_full().in_bulk(references, field_name="reference")
    revision = current_revision()
    view = PublicView(state.session, product_of(revision, mark.book_id).listing, revision)
    events = []
    for each, entry in zip(stored, entries, strict=True):
        session, _outcome = journal.replay(state.session, entry.at, entry.command)
        state.session, state.last_at = session, entry.at
        state.sequence = mark.sequence = each.sequence
        state.hash = mark.hash = each.hash
        if isinstance(entry.command, commands.Open):
            mark.session_sequence = each.sequence
        about = {"contract_id": mark.book_id, "time": from_micros(entry.at)}
        for order in entry.orders:
            data = {"change": _change(entry, order)} | shapes.own_order(order, refs[order.id], session, tick)
            events.append(FeedEvent(agent_id=order.owner, type=Type.ORDER, data=data, **about))
        for trade in entry.trades:
            events += record_events.of_trade(trades[trade_reference(mark.book_id, trade.number)])
        events += [FeedEvent(type=kind, data=data, **about) for kind, data in view.changes(session, entry.orders)]
    return events


def _change(entry: journal.Entry, order: Order) -> str:
    command = entry.command
    if isinstance(command, commands.Place | commands.Modify) and command.order == order.id:
        return "accepted" if isinstance(command, commands.Place) else "modified"
    if order.status not in ("open", "filled"):
        return order.status
    return "restored" if isinstance(command, commands.RepeatAuction) else "traded"


class PublicView:
    """What everybody has been told of a book, so that only the difference is told next."""

    def __init__(self, session: Session | None, listing: Listing, revision: int) -> None:
        self.listing = listing
        self.revision = revision
        self.tick = listing.tick
        self.phase = shapes.phase(session) if session else None
        self.indicator = session is not None and market_data.auction_has_orders(session)
        # The line of each order, by the order's id; None while the book is hidden.
        self.shown = self._line_numbers(session) if session else None

    def changes(self, session: Session, changed: Sequence[Order]) -> Iterator[tuple[str, shapes.Data]]:
        if (phase := shapes.phase(session)) != self.phase:
            self.phase = phase
            yield Type.PHASE, phase
        if (indicator := market_data.auction_has_orders(session)) != self.indicator:
            self.indicator = indicator
            yield Type.INDICATOR, {"has_orders": indicator}
        visible = market_data.is_book_visible(session)
        if visible != (self.shown is not None):
            self.shown = self._line_numbers(session)
            lines = shapes.lines(self._on_show(session.book, session), self.tick)
            yield Type.BOOK, {"reset": True, "removed": [], "lines": lines}
        elif self.shown is not None:
            before = {self.shown.pop(order.id) for order in changed if order.id in self.shown}
            resting = self._on_show((order for order in changed if order.status == "open"), session)
            self.shown.update((order.id, order.priority) for order in resting)
            removed = [str(number) for number in sorted(before - {order.priority for order in resting})]
            if removed or resting:
                yield Type.BOOK, {"reset": False, "removed": removed, "lines": shapes.lines(resting, self.tick)}

    def _on_show(self, orders: Iterable[Order], session: Session) -> list[Order]:
        return shapes.on_show(orders, session, self.listing, self.revision)

    def _line_numbers(self, session: Session) -> dict[int, int] | None:
        if not market_data.is_book_visible(session):
            return None
        return {order.id: order.priority for order in self._on_show(session.book, session)}
