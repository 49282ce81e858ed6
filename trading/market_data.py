"""What an agent may see of the market (rules 4.4.1.3 and 4.4.2.1): never another's name or hidden quantity."""

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from itertools import takewhile

from common import clock, sql
from common.errors import Refused
from common.instance import read_state
from common.money import from_milli, shown_price
from products.catalogue import Listing
from products.switching.running import latest_listings
from trading import session_terms
from trading.book_cache import BookCache, BookState
from trading.book_directory import Product, product_named
from trading.credit.tradable import CreditView
from trading.engine.records import Order, Refusal, Trade
from trading.engine.session import Session
from trading.refusals import worded
from trading.units import from_micros
from trading.viewer import Viewer

DEPTH = 100
# In a bilateral segment, however many orders that takes (CIMD OTF, section 5.1.1.1).
FEWEST_PRICES = 5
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
    # Only in a bilateral segment: the best prices of others that credit lets the agent take.
    tradable_bid: Decimal | None = None
    tradable_ask: Decimal | None = None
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
    # How much of it the agent can take.
    tradable: int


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
    # False if the depth asked for left orders out.
    complete: bool = True


@dataclass(slots=True)
class RestrictedLine:
    product: str
    line: str
    tradable: int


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
    credit = CreditView(agent_id, today, [each.listing for each in products])
    with _sessions_of(products) as sessions:
        return [
            summary_of(each, session, Viewer(agent_id, each.listing, instance.revision), credit, today)
            for each, session in zip(products, sessions, strict=True)
        ]


def restricted_lines(agent_id: int) -> list[RestrictedLine]:
    """The lines on show that credit keeps the agent from taking in full, at this moment."""
    instance = read_state()
    today = clock.now(instance).date()
    listings = [each for each in latest_listings(today, instance.revision) if each.bilateral and each.order_book]
    credit = CreditView(agent_id, today, listings)
    if not credit.free:
        return []
    found = []
    with _sessions_of([product_named(instance.revision, each.code) for each in listings]) as sessions:
        for listing, session in zip(listings, sessions, strict=True):
            if session is None or not is_book_visible(session):
                continue
            viewer = Viewer(agent_id, listing, instance.revision)
            for side in (session.book.buys, session.book.sells):
                for order_id, quantity in credit.restrictions(viewer.orders(session, side), listing).items():
                    found.append(RestrictedLine(listing.code, str(session.book.orders[order_id].priority), quantity))
    return found


def book_view(agent_id: int | None, code: str, *, whole: bool = False) -> BookView:
    instance = read_state()
    today = clock.now(instance).date()
    product = product_named(instance.revision, code)
    if product.book_id is None:
        try:
            session_terms.require_order_book(product.catalogue, product.listing, today)
        except Refusal as refusal:
            raise Refused(refusal.code, worded(refusal).detail, status=404) from None
    listing = product.listing
    viewer, credit = Viewer(agent_id, listing, instance.revision), CreditView(agent_id, today, [listing])
    with _sessions_of([product]) as [session]:
        summary = summary_of(product, session, viewer, credit, today)
        if session is None:
            return BookView(summary, [], [], [])
        sides = []
        complete = True
        for side in (session.book.buys, session.book.sells):
            shown = viewer.orders(session, side) if summary.book_visible else [o for o in side if o.owner == agent_id]
            lines, all_there = _lines(shown, agent_id, listing, credit.restrictions(shown, listing), whole)
            sides.append(lines)
            complete &= all_there
        latest = viewer.tape(session).trades[: -LATEST_TRADES - 1 : -1]
        trades = [_trade_line(trade, agent_id, listing.tick) for trade in latest]
        return BookView(summary, sides[0], sides[1], trades, complete)


@contextmanager
def _sessions_of(products: list[Product]) -> Iterator[list[Session | None]]:
    with states_of(products) as states:
        yield [state.session for state in states]


@contextmanager
def states_of(products: list[Product]) -> Iterator[list[BookState]]:
    """Each book as committed. Read them inside the block only: afterwards another thread may move them on."""
    ids = [product.book_id for product in products if product.book_id is not None]
    statement = "SELECT contract_id, sequence, hash, session_sequence FROM trading_book WHERE contract_id IN"
    with _memory_lock:
        states = {head[0]: _memory.take(*head) for head in sql.fetch(f"{statement} {sql.places(ids)}", ids)}
        for book_id, state in states.items():
            _memory.give_back(book_id, state)
        yield [states[product.book_id] if product.book_id in states else BookState() for product in products]


def summary_of(
    product: Product, session: Session | None, viewer: Viewer, credit: CreditView, today: date
) -> BookSummary:
    listing, agent_id = product.listing, viewer.agent_id
    summary = BookSummary(listing)
    if session is None:
        return summary
    awaits_opening = session.day < today and product.catalogue.is_listed(listing, today)
    summary.phase = "UPC" if awaits_opening else session.phase
    if step := session.next_step:
        summary.next_step, summary.next_step_at = step.kind, from_micros(step.at)
        summary.closes_at = from_micros(session.schedule[-1].at)
    summary.book_visible = is_book_visible(session)
    buys, sells = viewer.orders(session, session.book.buys), viewer.orders(session, session.book.sells)
    if summary.book_visible or agent_id is None:
        summary.has_orders = any(True for side in (buys, sells) for _order in side)
    else:
        summary.has_orders = auction_has_orders(session)
    if summary.book_visible:
        summary.bid, summary.bid_quantity = _best(buys, listing.tick)
        summary.ask, summary.ask_quantity = _best(sells, listing.tick)
        if listing.bilateral:
            summary.tradable_bid = _best(credit.takeable(buys, listing), listing.tick)[0]
            summary.tradable_ask = _best(credit.takeable(sells, listing), listing.tick)[0]
    tape = viewer.tape(session)
    if tape.last_price is not None:
        summary.last_price = _price(tape.last_price, listing.tick)
    summary.volume_mwh = tape.quantity * listing.volume_mwh
    summary.net_position = tape.net_positions[agent_id] if agent_id else 0
    return summary


def _best(side: Iterable[Order], tick: Decimal) -> tuple[Decimal | None, int | None]:
    orders = iter(side)
    first = next(orders, None)
    if first is None:
        return None, None
    behind = takewhile(lambda order: order.price == first.price, orders)
    return _price(first.price, tick), first.visible + sum(order.visible for order in behind)


def _lines(
    orders: Iterable[Order], agent_id: int | None, listing: Listing, restrictions: dict[int, int], whole: bool
) -> tuple[list[BookLine], bool]:
    """With whether they are all there are."""
    lines: list[BookLine] = []
    prices: set[int] = set()
    fewest_prices = FEWEST_PRICES if listing.bilateral else 0
    cumulative = 0
    for order in orders:
        if not whole and len(lines) >= DEPTH and len(prices) >= fewest_prices:
            return lines, False
        prices.add(order.price)
        cumulative += order.visible
        own_order = order.id if order.owner == agent_id else None
        tradable = 0 if own_order else restrictions.get(order.id, order.visible)
        terms = (_price(order.price, listing.tick), order.visible, cumulative, order.type == "aon")
        lines.append(BookLine(str(order.priority), *terms, own_order, tradable))
    return lines, True


def _trade_line(trade: Trade, agent_id: int | None, tick: Decimal) -> TradeLine:
    own_side = "buy" if trade.buyer == agent_id else "sell" if trade.seller == agent_id else None
    origin = "auction" if trade.auction else "continuous"
    return TradeLine(from_micros(trade.at), _price(trade.price, tick), trade.quantity, origin, own_side)


def _price(milli: int, tick: Decimal) -> Decimal:
    return shown_price(from_milli(milli), tick)
