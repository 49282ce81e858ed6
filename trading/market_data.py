"""What an agent may see of the market (rules 4.4.1.3 and 4.4.2.1): never another's name or hidden quantity."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import islice, takewhile

from common import clock, sql
from common.errors import Refused
from common.instance import read_state
from common.money import from_milli, shown_price
from products.catalogue import Listing
from products.switching.running import latest_listings
from trading import session_terms
from trading.book_cache import BookCache
from trading.book_directory import Product, product_named
from trading.engine.book import Side
from trading.engine.records import Order, Refusal, Trade
from trading.engine.session import Session
from trading.refusals import worded
from trading.units import from_micros

DEPTH = 100
LATEST_TRADES = 50

# Apart from order entry's own, so that a reader needs no database lock and sees only what is committed.
_memory = BookCache()
_memory_lock = threading.Lock()


@dataclass(slots=True)
class BookSummary:
    listing: Listing
    phase: str = "UPC"
    next_step: str | None = None
    next_step_at: datetime | None = None
    closes_at: datetime | None = None
    # False while only an agent's own orders are shown.
    book_visible: bool = False
    has_orders: bool = False
    bid: Decimal | None = None
    bid_quantity: int | None = None
    ask: Decimal | None = None
    ask_quantity: int | None = None
    last_price: Decimal | None = None
    volume_mwh: int = 0
    net_position: int = 0


@dataclass(slots=True)
class BookLine:
    id: str
    price: Decimal
    quantity: int
    cumulative: int
    all_or_none: bool
    own_order: int | None


@dataclass(slots=True)
class TradeLine:
    time: datetime
    price: Decimal
    quantity: int
    origin: str
    own_side: str | None


@dataclass(slots=True)
class BookView:
    summary: BookSummary
    buys: list[BookLine]
    sells: list[BookLine]
    trades: list[TradeLine]


def is_book_visible(session: Session) -> bool:
    """Others' orders are shown in the continuous market alone, also while it is interrupted."""
    return session.stage == "CON"


def auction_has_orders(session: Session) -> bool:
    """The indicator of rule 4.4.1.3. It gives neither a side nor a number."""
    return session.stage in ("AUC", "MAT") and bool(session.book.orders)


def overview(agent_id: int | None) -> list[BookSummary]:
    """Every book of the day or, on a day without trading, of the last trading day."""
    instance = read_state()
    today = clock.now(instance).date()
    listings = latest_listings(today, instance.revision)
    products = [product_named(instance.revision, each.code) for each in listings if each.order_book]
    with _sessions_of(products) as sessions:
        return [_summary(each, session, agent_id, today) for each, session in zip(products, sessions, strict=True)]


def book_view(agent_id: int | None, code: str) -> BookView:
    instance = read_state()
    today = clock.now(instance).date()
    product = product_named(instance.revision, code)
    if product.book_id is None:
        try:
            session_terms.require_order_book(product.catalogue, product.listing, today)
        except Refusal as refusal:
            raise Refused(refusal.code, worded(refusal).detail, status=404) from None
    tick = product.listing.tick
    with _sessions_of([product]) as [session]:
        summary = _summary(product, session, agent_id, today)
        if session is None:
            return BookView(summary, [], [], [])
        buys, sells = (
            _lines(side if summary.book_visible else (o for o in side if o.owner == agent_id), agent_id, tick)
            for side in (session.book.buys, session.book.sells)
        )
        trades = [_trade_line(trade, agent_id, tick) for trade in session.tape.trades[: -LATEST_TRADES - 1 : -1]]
        return BookView(summary, buys, sells, trades)


@contextmanager
def _sessions_of(products: list[Product]) -> Iterator[list[Session | None]]:
    ids = [product.book_id for product in products if product.book_id is not None]
    statement = "SELECT contract_id, sequence, hash, session_sequence FROM trading_book WHERE contract_id IN"
    with _memory_lock:
        states = {head[0]: _memory.take(*head) for head in sql.fetch(f"{statement} {sql.places(ids)}", ids)}
        for book_id, state in states.items():
            _memory.give_back(book_id, state)
        yield [states[product.book_id].session if product.book_id in states else None for product in products]


def _summary(product: Product, session: Session | None, agent_id: int | None, today: date) -> BookSummary:
    listing = product.listing
    summary = BookSummary(listing)
    if session is None:
        return summary
    awaits_opening = session.day < today and product.catalogue.is_listed(listing, today)
    summary.phase = "UPC" if awaits_opening else session.phase
    if step := session.next_step:
        summary.next_step, summary.next_step_at = step.kind, from_micros(step.at)
        summary.closes_at = from_micros(session.schedule[-1].at)
    summary.book_visible = is_book_visible(session)
    sees_all = summary.book_visible or agent_id is None
    summary.has_orders = bool(session.book.orders) if sees_all else auction_has_orders(session)
    if summary.book_visible:
        summary.bid, summary.bid_quantity = _best(session.book.buys, listing.tick)
        summary.ask, summary.ask_quantity = _best(session.book.sells, listing.tick)
    if session.tape.last_price is not None:
        summary.last_price = _price(session.tape.last_price, listing.tick)
    summary.volume_mwh = session.tape.quantity * listing.volume_mwh
    summary.net_position = session.tape.net_positions[agent_id] if agent_id else 0
    return summary


def _best(side: Side, tick: Decimal) -> tuple[Decimal | None, int | None]:
    price = side.best_price()
    if price is None:
        return None, None
    return _price(price, tick), sum(order.visible for order in takewhile(lambda order: order.price == price, side))


def _lines(orders: Iterable[Order], agent_id: int | None, tick: Decimal) -> list[BookLine]:
    lines = []
    cumulative = 0
    for order in islice(orders, DEPTH):
        cumulative += order.visible
        own_order = order.id if order.owner == agent_id else None
        price = _price(order.price, tick)
        lines.append(BookLine(str(order.priority), price, order.visible, cumulative, order.type == "aon", own_order))
    return lines


def _trade_line(trade: Trade, agent_id: int | None, tick: Decimal) -> TradeLine:
    own_side = "buy" if trade.buyer == agent_id else "sell" if trade.seller == agent_id else None
    origin = "auction" if trade.auction else "continuous"
    return TradeLine(from_micros(trade.at), _price(trade.price, tick), trade.quantity, origin, own_side)


def _price(milli: int, tick: Decimal) -> Decimal:
    return shown_price(from_milli(milli), tick)
