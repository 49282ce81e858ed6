"""One contract's trading day: a state machine that commands drive (rule 4.1.2)."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from typing import Any

from msgspec import Struct, structs

from trading.engine import auction, commands, timetable
from trading.engine.book import NO_FILLS, PLAIN_TYPES, Fill, OrderBook
from trading.engine.quotes import QuoteTaker
from trading.engine.records import CarryOver, Limits, Order, Refusal, Status, Step, Trade
from trading.engine.tape import Tape
from trading.engine.validation import check_price, check_quantity, checked_order, last_day


class Outcome(Struct, gc=False):
    """The orders that a command changed, and its trades. Later commands go on changing these same objects."""

    orders: Sequence[Order] = ()
    trades: Sequence[Trade] = ()


class Session:
    """The same commands at the same times always give the same state. A refused command changes nothing."""

    def __init__(self, opening: commands.Open) -> None:
        self.day = opening.day
        self.terms = opening.terms
        self.schedule = list(opening.schedule)
        self.stage = "UPC"
        self.interrupted = opening.carried.interrupted
        self.last_trade = opening.carried.last_trade
        self.tape = Tape()
        self.last_auction: auction.Result | None = None
        self.matched_at: int | None = None
        self.quote_taker = QuoteTaker(opening.terms.sampling)
        self.own_prices = auction.OwnPrices()
        self.book = OrderBook(opening.carried.last_priority)
        self._set_limits(opening.limits)
        for order in opening.carried.orders:
            self.book.insert(copy(order))

    @property
    def phase(self) -> str:
        return "INT" if self.interrupted and self.stage not in ("UPC", "FIN") else self.stage

    @property
    def next_step(self) -> Step | None:
        return self.schedule[0] if self.schedule else None

    def carry_over(self) -> CarryOver:
        return CarryOver(
            [copy(order) for order in self.book], self.book.last_priority, self.last_trade, self.interrupted
        )

    def apply(self, at: int, command: commands.Command) -> Outcome:
        handle = _AGENT_HANDLERS.get(type(command), Session._instruct)
        if at < self.quote_taker.next_at:
            return handle(self, at, command)
        # The book stood still since the last command, so quotes that fell due meanwhile need no step of their own.
        spread = self.book.spread()
        outcome = handle(self, at, command)
        self.quote_taker.take_until(at, spread)
        return outcome

    def _instruct(self, at: int, command: commands.Command) -> Outcome:
        match command:
            case commands.Advance():
                return self._advance(at, command.barred)
            case commands.Withdraw():
                resting = [self.book.orders[number] for number in command.orders if number in self.book.orders]
                return Outcome(self._take_out(resting, "withdrawn", command.reason))
            case commands.RepeatAuction():
                return self._repeat_auction(at, command.schedule)
            case commands.SetLimits():
                self._set_limits(command.limits)
            case commands.Interrupt():
                self.interrupted = True
            case commands.Resume():
                self.interrupted = False
                if self.stage == "AUC":
                    self.schedule = timetable.with_matching(self.schedule, at + command.call_micros)
            case commands.Reschedule():
                if self.terms.screened and any(step.kind == "auction" for step in command.schedule):
                    raise Refusal("auction_in_screened_book")
                schedule = timetable.checked(command.schedule, self.stage, at)
                self.quote_taker.follow_close(schedule[-1].at - self.schedule[-1].at)
                self.schedule = schedule
            case commands.CancelTrades():
                self.tape = self.tape.without(set(command.trades))
            case _:
                raise ValueError(f"A session cannot take {command}")
        return Outcome()

    def check(self, command: commands.Place | commands.Modify) -> tuple[Order, Sequence[Fill]]:
        """The order that a command would enter and the fills that it would get. Changes nothing."""
        if self.interrupted or self.stage not in ("AUC", "CON"):
            raise Refusal("wrong_phase", phase=self.phase)
        in_auction = self.stage == "AUC"
        if isinstance(command, commands.Modify):
            old = self._own_order(command.order, command.owner)
            command = _replacement(old, command)
            if self.terms.reduction_keeps_priority and _only_reduces(old, command):
                check_quantity(command.quantity, self.terms, self.limits)
                return structs.replace(old, quantity=command.quantity, visible=command.quantity), NO_FILLS
            order = checked_order(command, in_auction, self.terms, self.limits, self.day)
            order.type, order.filled, order.case = old.type, old.filled, old.case + 1
        else:
            order = checked_order(command, in_auction, self.terms, self.limits, self.day)
        if in_auction:
            if self.own_prices.crossed_by(order):
                raise Refusal("self_match")
            return order, NO_FILLS
        if command.target is not None:
            return order, self.book.plan_selection(order, command.target, command.credit)
        return order, self.book.plan(order, command.credit, command.min_quantity)

    def _place(self, at: int, command: commands.Place | commands.Modify) -> Outcome:
        order, fills = self.check(command)
        if type(command) is commands.Modify:
            old = self.book.orders[order.id]
            if order.case == old.case:
                old.quantity = old.visible = order.quantity
                return Outcome((old,))
            self._remove(old, "cancelled")
        if fills:
            return self._trade_with(at, order, fills)
        self.book.rest(order)
        if self.stage == "AUC":
            self.own_prices.add(order)
        return Outcome((order,))

    def _trade_with(self, at: int, order: Order, fills: Sequence[Fill]) -> Outcome:
        self.book.execute(order, fills)
        changed = {order.id: order}
        trades = []
        for resting, price, quantity in fills:
            changed[resting.id] = resting
            buy, sell = (order, resting) if order.buy else (resting, order)
            self.last_trade = number = self.last_trade + 1
            trades.append(Trade(number, at, buy.id, sell.id, buy.owner, sell.owner, price, quantity))
        self.tape.trades += trades
        return Outcome(list(changed.values()), trades)

    def _cancel(self, at: int, command: commands.Cancel) -> Outcome:
        if self.stage == "MAT" and not self.interrupted:
            raise Refusal("withdrawal_during_matching")
        order = self.book.orders.get(command.order)
        if order is None or order.owner != command.owner:
            raise Refusal("order_not_open")
        self.book.remove(order, "cancelled")
        if self.stage == "AUC":
            self.own_prices.discard(order)
        return Outcome((order,))

    def _advance(self, at: int, barred: dict[int, str]) -> Outcome:
        kind = self.schedule.pop(0).kind
        changed = self._revalidate(barred) if self.stage == "UPC" else []
        if kind == "auction":
            changed += self._open_call()
        elif kind == "close":
            self.quote_taker.close(at, self.book.spread())
            changed += self._take_out([order for order in self.book if not self._outlasts_day(order)], "expired")
            self.stage = "FIN"
        elif kind == "match" and not self.interrupted:
            return self._match_auction(at)
        elif kind == "continuous" and self.stage != "AUC":
            self.stage = "CON"
        return Outcome(changed)

    def _outlasts_day(self, order: Order) -> bool:
        return order.validity == "carry" or (last_day(order.validity) or self.day) > self.day

    def _open_call(self) -> list[Order]:
        """Begin to collect orders for an auction. Returns the conditional orders, which cannot take part."""
        conditional = [order for order in self.book if order.type not in PLAIN_TYPES]
        self._take_out(conditional, "withdrawn", "auction")
        self.own_prices = auction.OwnPrices(self.book)
        self.stage = "AUC"
        return conditional

    def _revalidate(self, barred: dict[int, str]) -> list[Order]:
        removed = []
        for order in sorted(self.book, key=lambda order: order.priority):
            if (last_day(order.validity) or self.day) < self.day:
                # Its last day had no session.
                removed += self._take_out([order], "expired")
            elif reason := barred.get(order.id) or self._broken_limit(order):
                removed += self._take_out([order], "withdrawn", reason)
        return removed

    def _broken_limit(self, order: Order) -> str:
        # What is left of an order may be under the smallest lot, so only the maximum applies again.
        if order.quantity > self.limits.max_quantity:
            return "quantity_out_of_range"
        try:
            check_price(order.price, self.terms, self.limits)
        except Refusal as refusal:
            return refusal.code
        return ""

    def _match_auction(self, at: int) -> Outcome:
        self.stage = "MAT"
        self.matched_at = at
        changed: dict[int, Order] = {}
        trades = []
        matches = auction.match(self.book, self.terms.tick, self.terms.quantity_step)
        for buy, sell, price, quantity in matches:
            for order in (buy, sell):
                self.book.fill(order, quantity)
                changed[order.id] = order
            self.last_trade += 1
            trades.append(Trade(self.last_trade, at, buy.id, sell.id, buy.owner, sell.owner, price, quantity, True))
        self.tape.trades += trades
        for order in self._take_out([order for order in self.book if order.validity == "auction"], "expired"):
            changed[order.id] = order
        self.last_auction = auction.Result(list(changed.values()), trades)
        return Outcome(*self.last_auction)

    def _repeat_auction(self, at: int, schedule: list[Step]) -> Outcome:
        if self.last_auction is None or self.stage not in ("MAT", "CON"):
            raise Refusal("no_auction_to_repeat")
        if not set(self.tape.trades).isdisjoint(self.last_auction.trades):
            raise ValueError("An auction's trades must be cancelled before it is repeated")
        self.schedule = timetable.checked(schedule, "AUC", at)
        withdrawn = self._open_call()
        restored = auction.restore(self.last_auction, self.book, self.own_prices)
        self.last_auction = None
        return Outcome(withdrawn + restored)

    def _take_out(self, orders: Iterable[Order], status: Status, reason: str = "") -> list[Order]:
        removed = list(orders)
        for order in removed:
            self._remove(order, status)
            order.reason = reason
        return removed

    def _remove(self, order: Order, status: Status) -> None:
        self.book.remove(order, status)
        if self.stage == "AUC":
            self.own_prices.discard(order)

    def _own_order(self, order_id: int, owner: int) -> Order:
        order = self.book.orders.get(order_id)
        if order is None or order.owner != owner:
            raise Refusal("order_not_open")
        return order

    def _set_limits(self, limits: Limits) -> None:
        self.limits = limits
        self.book.floor, self.book.ceiling = limits.floor, limits.ceiling


_AGENT_HANDLERS: dict[type, Callable[[Session, int, Any], Outcome]] = {
    commands.Place: Session._place,
    commands.Modify: Session._place,
    commands.Cancel: Session._cancel,
}


def _only_reduces(old: Order, new: commands.Place) -> bool:
    """An all-or-none order is not among these: once smaller it may be able to trade, so it is matched again."""
    same_terms = new.price == old.price and not (new.peak or new.step)
    return old.type in PLAIN_TYPES and same_terms and new.quantity <= old.quantity


def _replacement(old: Order, change: commands.Modify) -> commands.Place:
    """A modification is a new order of the same type and validity (rule 4.3.7)."""
    return commands.Place(
        order=old.id,
        owner=old.owner,
        ref="",
        buy=old.buy,
        quantity=old.quantity if change.quantity is None else change.quantity,
        price=old.price if change.price is None else change.price,
        type="limit" if old.type == "minvol" else old.type,
        validity=old.validity,
        peak=old.peak if change.peak is None else change.peak,
        step=old.step if change.step is None else change.step,
        portfolio=old.portfolio,
        credit=change.credit,
    )
