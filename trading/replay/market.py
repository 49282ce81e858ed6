"""A market in memory, in which every agent is admitted and only the products' own limits apply."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from common.errors import BadInput, Refused
from common.money import to_milli
from products.catalogue import Catalogue, Listing
from trading import session_terms
from trading.engine import commands, prices
from trading.engine.records import CarryOver, Refusal, Trade
from trading.engine.session import Session
from trading.order_requests import Modification, OrderRequest
from trading.refusals import worded
from trading.units import to_micros


@dataclass(frozen=True, slots=True)
class Instruction:
    """A row of an order file."""

    row: int
    time: datetime
    agent: str
    ref: str
    # None for a cancellation.
    request: OrderRequest | Modification | None
    target: str = ""


@dataclass(slots=True)
class SessionResult:
    day: date
    listing: Listing
    trades: list[Trade]
    # Order, whether it buys, price and quantity.
    book: list[tuple[int, bool, int, int]]
    figures: prices.Figures


class ReplayedBook:
    def __init__(self, catalogue: Catalogue, listing: Listing) -> None:
        self.catalogue = catalogue
        self.listing = listing
        self.tick = to_milli(listing.tick)
        self.session: Session | None = None
        self.results: list[SessionResult] = []

    def at(self, day: date, now: int) -> Session | None:
        """The session after every step up to `now`."""
        self.advance_to(now)
        if self.session is None or self.session.day < day:
            self._pass_days_before(day)
            self._open(day)
            self.advance_to(now)
        return self.session if day <= self.listing.last_trading_day else None

    def _pass_days_before(self, day: date) -> None:
        """Days without a row give no result: nothing can trade on them. But an order's last day may be among them."""
        if self.session is None or not self.session.terms.longest_validity_days:
            return
        reported = len(self.results)
        passed = self.session.day
        while self.session.book.orders and (passed := passed + timedelta(days=1)) < day:
            self._open(passed)
            self.advance_to(None)
        del self.results[reported:]

    def _open(self, day: date) -> None:
        if self.catalogue.is_listed(self.listing, day):
            limits = session_terms.product_limits(self.catalogue, self.listing, day)
            carried = self.session.carry_over() if self.session else CarryOver()
            self.session = Session(session_terms.opening(self.listing, day, limits, carried))

    def advance_to(self, now: int | None) -> None:
        session = self.session
        while session and (step := session.next_step) and (now is None or step.at <= now):
            if step.kind != "close":
                session.apply(step.at, commands.Advance())
                continue
            before_expiry = [(order.id, order.buy, order.price, order.quantity) for order in session.book]
            session.apply(step.at, commands.Advance())
            rules = session_terms.price_rules(self.listing, step.at)
            figures = prices.figures(session.tape.trades, session.quote_taker.quotes, rules)
            self.results.append(SessionResult(session.day, self.listing, session.tape.trades, before_expiry, figures))


class ReplayedMarket:
    """An order's id is its row."""

    def __init__(self, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        self.refs: dict[int, str] = {}
        self.rejections: dict[int, tuple[str, str]] = {}
        self._books: dict[str, ReplayedBook] = {}
        self._orders: dict[str, tuple[int, ReplayedBook]] = {}
        self._owners: dict[str, int] = {}
        self._reasons: dict[tuple[str, str], tuple[str, str]] = {}

    @property
    def agents(self) -> dict[int, str]:
        """By the number that the engine knows each by."""
        return {owner: agent for agent, owner in self._owners.items()}

    def take(self, instruction: Instruction) -> None:
        book = None
        try:
            order_id, book = self._order_of(instruction)
            self._take(instruction, order_id, book)
        except (Refusal, Refused) as refusal:
            refused = worded(refusal, book.listing if book else None)
            reason = (refused.code, refused.detail)
            self.rejections[instruction.row] = self._reasons.setdefault(reason, reason)

    def close(self) -> list[SessionResult]:
        for book in self._books.values():
            book.advance_to(None)
        results = [result for book in self._books.values() for result in book.results]
        return sorted(results, key=lambda result: (result.day, result.listing.code))

    def _order_of(self, instruction: Instruction) -> tuple[int, ReplayedBook]:
        if isinstance(instruction.request, OrderRequest):
            return instruction.row, self._book(instruction.request.product)
        if instruction.ref not in self._orders:
            raise Refusal("unknown_order")
        return self._orders[instruction.ref]

    def _take(self, instruction: Instruction, order_id: int, book: ReplayedBook) -> None:
        request = instruction.request
        owner = self._owners.setdefault(instruction.agent, len(self._owners) + 1)
        day, now = instruction.time.date(), to_micros(instruction.time)
        session = book.at(day, now) if book.listing.order_book else None
        if request is not None:
            session_terms.require_order_book(self.catalogue, book.listing, day)
        if session is None:
            raise Refusal("order_not_open")
        if request is None:
            session.apply(now, commands.Cancel(order_id, owner))
        elif isinstance(request, Modification):
            session.apply(now, request.command(order_id, owner, book.tick))
        else:
            if instruction.target:
                request = replace(request, target=self._shown_id(instruction.target, session))
            session.apply(now, request.command(order_id, owner, 0, book.tick))
            self._orders[instruction.ref] = order_id, book
            self.refs[order_id] = instruction.ref

    def _book(self, code: str) -> ReplayedBook:
        try:
            listing = self.catalogue.resolve(code)
        except BadInput as problem:
            raise Refused("unknown_product", problem.detail) from None
        if listing.code not in self._books:
            self._books[listing.code] = ReplayedBook(self.catalogue, listing)
        return self._books[listing.code]

    def _shown_id(self, ref: str, session: Session) -> int:
        """The id by which the anonymous book would show an order; 0 names none."""
        order = session.book.orders.get(self._orders[ref][0]) if ref in self._orders else None
        return order.priority if order else 0
