"""The order book and continuous price-time matching (rules 4.3.9 and 4.4.2.2)."""

from bisect import bisect_left, insort
from collections import OrderedDict
from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from itertools import count

from trading.engine.credit import Allowance, Credit
from trading.engine.records import PRICE_BOUND, Order, Refusal, Spread, Status

# A resting order, with the price and quantity of one trade against it.
Fill = tuple[Order, int, int]

NO_FILLS: Sequence[Fill] = ()
RESTING_TYPES = frozenset({"limit", "iceberg", "aon"})
WHOLE_TYPES = frozenset({"fok", "aon"})
# In the book, a minimum-volume order has had its minimum and has no condition left.
PLAIN_TYPES = frozenset({"limit", "minvol"})


class Side:
    """One side's queues. A level's rank is its price for purchases and minus its price for sales: higher is better."""

    __slots__ = ("levels", "ranks", "sign")

    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.ranks: list[int] = []
        # Keyed by priority. A plain dict slows down when it is emptied from the front.
        self.levels: dict[int, OrderedDict[int, Order]] = {}

    def __iter__(self) -> Iterator[Order]:
        for rank in reversed(self.ranks):
            yield from self.levels[rank].values()

    def best_price(self) -> int | None:
        return self.ranks[-1] * self.sign if self.ranks else None


class OrderBook:
    """Matching has two halves: `plan` changes nothing and may refuse; `execute` cannot fail."""

    __slots__ = ("buys", "ceiling", "floor", "last_priority", "orders", "sells")

    def __init__(self, last_priority: int = 0) -> None:
        self.buys = Side(1)
        self.sells = Side(-1)
        self.orders: dict[int, Order] = {}
        self.last_priority = last_priority
        # The prices that an iceberg's step may reach.
        self.floor = -PRICE_BOUND
        self.ceiling = PRICE_BOUND

    def __iter__(self) -> Iterator[Order]:
        """Purchases, then sales, each in priority."""
        yield from self.buys
        yield from self.sells

    def spread(self) -> Spread | None:
        bid, ask = self.buys.best_price(), self.sells.best_price()
        return None if bid is None or ask is None else (bid, ask)

    def plan(self, order: Order, credit: Credit | None = None, least: int | None = None) -> Sequence[Fill]:
        """The fills that an incoming order would get, in one pass down the book: none if they are under `least`."""
        opposite = self.sells if order.buy else self.buys
        worst_rank = order.price * opposite.sign
        if not opposite.ranks or opposite.ranks[-1] < worst_rank:
            return NO_FILLS
        fills = []
        left = order.quantity
        meets_owner = False
        allowance = Allowance(credit) if credit else None
        for offer in self._offers(opposite, worst_rank):
            resting, price, offered = offer
            if offered > left:
                if resting.type == "aon":
                    continue
                offer = (resting, price, left)
            if allowance is not None and not allowance.take(resting, offer[2]):
                continue
            fills.append(offer)
            meets_owner |= resting.owner == order.owner
            left -= offered
            if left <= 0:
                break
        if left > 0 and (order.type in WHOLE_TYPES or (least and order.quantity - left < least)):
            return NO_FILLS
        if meets_owner:
            raise Refusal("self_match")
        return fills

    def plan_selection(self, order: Order, target: int, credit: Credit | None = None) -> Sequence[Fill]:
        """The fill of an order that picks a resting all-or-none order, ahead of any better one."""
        opposite = self.sells if order.buy else self.buys
        level = opposite.levels.get(order.price * opposite.sign)
        resting = level.get(target) if level else None
        if resting is None or resting.type != "aon" or resting.quantity != order.quantity:
            raise Refusal("target_gone")
        if resting.owner == order.owner:
            raise Refusal("self_match")
        if credit and not Allowance(credit).take(resting, resting.quantity):
            raise Refusal("no_credit")
        return [(resting, resting.price, resting.quantity)]

    def execute(self, order: Order, fills: Sequence[Fill]) -> None:
        for resting, _price, quantity in fills:
            order.quantity -= quantity
            order.filled += quantity
            self.fill(resting, quantity)
        if order.quantity:
            self.rest(order)
        else:
            order.status = "filled"

    def rest(self, order: Order) -> None:
        """Put an order at the back of its price's queue, or kill it if its type does not rest."""
        if order.type not in RESTING_TYPES and not (order.type == "minvol" and order.filled):
            order.status = "killed"
            return
        order.priority = self.last_priority = self.last_priority + 1
        order.visible = min(order.peak, order.quantity) if order.peak else order.quantity
        self.insert(order)

    def insert(self, order: Order) -> None:
        """Add an order that already has its priority, which must be the latest at its price."""
        side = self.buys if order.buy else self.sells
        rank = order.price * side.sign
        level = side.levels.get(rank)
        if level is None:
            level = side.levels[rank] = OrderedDict()
            insort(side.ranks, rank)
        level[order.priority] = self.orders[order.id] = order

    def refill(self, orders: list[Order]) -> None:
        self.buys, self.sells, self.orders = Side(1), Side(-1), {}
        for order in sorted(orders, key=lambda order: order.priority):
            self.insert(order)

    def remove(self, order: Order, status: Status) -> None:
        side = self.buys if order.buy else self.sells
        rank = order.price * side.sign
        level = side.levels[rank]
        del level[order.priority], self.orders[order.id]
        if not level:
            del side.levels[rank], side.ranks[bisect_left(side.ranks, rank)]
        order.status = status
        order.visible = 0

    def fill(self, resting: Order, quantity: int) -> None:
        resting.quantity -= quantity
        resting.visible -= quantity
        resting.filled += quantity
        if not resting.quantity:
            self.remove(resting, "filled")
        elif not resting.visible:
            self._show_next_tranche(resting)

    def _show_next_tranche(self, iceberg: Order) -> None:
        price = self._next_tranche_price(iceberg, iceberg.price)
        if price is None:
            self.remove(iceberg, "withdrawn")
            iceberg.reason = "step_out_of_range"
        else:
            self.remove(iceberg, "open")
            iceberg.price = price
            self.rest(iceberg)

    def _next_tranche_price(self, iceberg: Order, price: int) -> int | None:
        price += -iceberg.step if iceberg.buy else iceberg.step
        return price if self.floor <= price <= self.ceiling else None

    def _offers(self, side: Side, worst_rank: int) -> Iterator[Fill]:
        """What a side offers down to `worst_rank`, with each hidden tranche where it would queue."""
        hidden: list[tuple[int, int, Order, int]] = []
        arrivals = count()

        def queue_tranche(iceberg: Order, last_price: int, left: int) -> None:
            if left and (price := self._next_tranche_price(iceberg, last_price)) is not None:
                heappush(hidden, (-price * side.sign, next(arrivals), iceberg, left))

        def tranches_above(rank: int) -> Iterator[Fill]:
            while hidden and -hidden[0][0] > rank:
                minus_rank, _arrival, iceberg, left = heappop(hidden)
                price, shown = -minus_rank * side.sign, min(iceberg.peak, left)
                yield iceberg, price, shown
                queue_tranche(iceberg, price, left - shown)

        for rank in reversed(side.ranks):
            if rank < worst_rank:
                break
            if hidden:
                yield from tranches_above(rank)
            for resting in side.levels[rank].values():
                yield resting, resting.price, resting.visible
                if resting.peak:
                    queue_tranche(resting, resting.price, resting.quantity - resting.visible)
        yield from tranches_above(worst_rank - 1)
