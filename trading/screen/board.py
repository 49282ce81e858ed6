"""The day's books as all screens share them. A book is read again only when its journal has moved."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date

import msgspec

from common.revision import per_revision
from products.switching.running import latest_listings
from trading import market_data
from trading.book_cache import BookState
from trading.book_directory import Product, product_named
from trading.credit.tradable import CreditView
from trading.disclosure import rules
from trading.engine.session import Session
from trading.screen.memo import Memo
from trading.viewer import Viewer

# An agent that owns nothing. It sees what every agent may see, where `None` would see what staff do.
OUTSIDER = -1


@dataclass(frozen=True, slots=True)
class Snapshot:
    head: str
    quote: msgspec.Raw
    visible: bool = False
    has_prices: bool = False
    # Credit, waivers or deferrals show each agent something else.
    personal: bool = False
    # By agent: each order's priority number, open quantity and price.
    orders: dict[int, list[tuple[int, int, int]]] = field(default_factory=dict)
    trade_counts: dict[int, int] = field(default_factory=dict)


class Board:
    def __init__(self, revision: int, today: date) -> None:
        self.revision, self.today = revision, today
        listings = [each for each in latest_listings(today, revision) if each.order_book]
        self.products = {each.code: product_named(revision, each.code) for each in listings}
        self.book_ids = [each.book_id for each in self.products.values() if each.book_id is not None]
        self._latest: Memo[dict[str, Snapshot]] = Memo()
        self._snapshots: Memo[Snapshot] = Memo()
        self._own_quotes: dict[int, dict[str, tuple[object, msgspec.Raw]]] = defaultdict(dict)

    def snapshots(self, journals: int | None) -> dict[str, Snapshot]:
        """By contract, no older than the pulse that gave `journals`."""
        return self._latest.get(None, journals, self._read)

    def quotes(self, snapshots: dict[str, Snapshot], agent_id: int, credit: CreditView) -> list[msgspec.Raw]:
        """Each contract's line of the grid, as this agent may see it."""
        own = self._own_quotes[agent_id]
        states = {code: (each.head, credit.free) for code, each in snapshots.items() if each.personal}
        if outdated := [self.products[code] for code in states if code not in own or own[code][0] != states[code]]:
            with market_data.states_of(outdated) as books:
                for product, book in zip(outdated, books, strict=True):
                    summary = self._summary(product, book.session, agent_id, credit)
                    own[product.listing.code] = (states[product.listing.code], _quote(summary))
        return [own[code][1] if each.personal else each.quote for code, each in snapshots.items()]

    def _read(self) -> dict[str, Snapshot]:
        with market_data.states_of(list(self.products.values())) as books:
            return {code: self._snapshot(code, book) for code, book in zip(self.products, books, strict=True)}

    def _snapshot(self, code: str, book: BookState) -> Snapshot:
        return self._snapshots.get(code, book.hash, lambda: self._take(self.products[code], book))

    def _take(self, product: Product, book: BookState) -> Snapshot:
        session, listing = book.session, product.listing
        summary = self._summary(product, session, OUTSIDER, CreditView(None, self.today, []))
        if session is None:
            return Snapshot(book.hash, _quote(summary))
        orders = defaultdict(list)
        for order in session.book.orders.values():
            orders[order.owner].append((order.priority, order.quantity, order.price))
        return Snapshot(
            book.hash,
            _quote(summary),
            visible=summary.book_visible,
            has_prices=any(price is not None for price in (summary.bid, summary.ask, summary.last_price)),
            personal=(listing.bilateral or rules.applies(listing)) and bool(orders or session.tape.trades),
            orders=dict(orders),
            trade_counts=dict(session.tape.trade_counts),
        )

    def _summary(
        self, product: Product, session: Session | None, agent_id: int, credit: CreditView
    ) -> market_data.BookSummary:
        viewer = Viewer(agent_id, product.listing, self.revision)
        return market_data.summary_of(product, session, viewer, credit, self.today)


def _quote(summary: market_data.BookSummary) -> msgspec.Raw:
    """What is empty is left out. Where credit decides how much can be taken, quantities are left to the depth."""
    bilateral = summary.listing.bilateral
    bid, ask = (summary.tradable_bid, summary.tradable_ask) if bilateral else (summary.bid, summary.ask)
    quote = {
        "phase": summary.phase,
        "next_step": summary.next_step,
        "next_step_at": summary.next_step_at,
        "has_orders": summary.has_orders or None,
        "bid": bid,
        "ask": ask,
        "bid_quantity": None if bilateral else summary.bid_quantity,
        "ask_quantity": None if bilateral else summary.ask_quantity,
        "last_price": summary.last_price,
        "volume_mwh": summary.volume_mwh or None,
    }
    return msgspec.Raw(msgspec.json.encode({name: value for name, value in quote.items() if value is not None}))


@per_revision
def _board(revision: int, today: date) -> Board:
    return Board(revision, today)


def board_of(revision: int, today: date) -> Board:
    return _board(revision, revision, today)
