"""Auctions (rule 4.4.1.4)."""

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from trading.engine.book import OrderBook, Side
from trading.engine.records import Order, Trade

Allocation = list[tuple[Order, int]]


class Match(NamedTuple):
    buy: Order
    sell: Order
    price: int
    quantity: int


class Result(NamedTuple):
    """The orders that an auction filled or ended, and its trades."""

    orders: list[Order]
    trades: list[Trade]


def match(book: OrderBook, tick: int, quantity_step: int) -> list[Match]:
    """Changes nothing."""
    volume = _largest_volume(book)
    if not volume:
        return []
    buys, best_buy_left = _allocate(book.buys, volume, quantity_step)
    sells, best_sell_left = _allocate(book.sells, volume, quantity_step)
    high = min(price for price in (buys[-1][0].price, best_sell_left) if price is not None)
    low = max(price for price in (sells[-1][0].price, best_buy_left) if price is not None)
    mean_rounded_up = -(-(high + low) // (2 * tick)) * tick
    return list(_pair(buys, sells, mean_rounded_up))


def _level_quantity(side: Side, rank: int) -> int:
    return sum(order.quantity for order in side.levels[rank].values())


def _largest_volume(book: OrderBook) -> int:
    sales = [(-rank, _level_quantity(book.sells, rank)) for rank in book.sells.ranks]
    supply = sum(quantity for _price, quantity in sales)
    demand = largest = too_dear = 0
    for price in reversed(book.buys.ranks):
        demand += _level_quantity(book.buys, price)
        while too_dear < len(sales) and sales[too_dear][0] > price:
            supply -= sales[too_dear][1]
            too_dear += 1
        largest = max(largest, min(demand, supply))
    return largest


def _allocate(side: Side, volume: int, quantity_step: int) -> tuple[Allocation, int | None]:
    """What each order gets, in priority, and the best price that is left wholly or partly unmatched."""
    allocation: Allocation = []
    for rank in reversed(side.ranks):
        orders = list(side.levels[rank].values())
        offered = _level_quantity(side, rank)
        if offered > volume:
            return allocation + _share_pro_rata(orders, volume, quantity_step), rank * side.sign
        allocation += [(order, order.quantity) for order in orders]
        volume -= offered
    return allocation, None


def _share_pro_rata(orders: list[Order], volume: int, quantity_step: int) -> Allocation:
    offered = sum(order.quantity for order in orders)
    truncated = [divmod(order.quantity * volume, offered * quantity_step) for order in orders]
    steps = [whole for whole, _remainder in truncated]
    by_claim = sorted(range(len(orders)), key=lambda place: (-truncated[place][1], -steps[place], place))
    for place in by_claim[: volume // quantity_step - sum(steps)]:
        steps[place] += 1
    return [(order, share * quantity_step) for order, share in zip(orders, steps, strict=True) if share]


def _pair(buys: Allocation, sells: Allocation, price: int) -> Iterator[Match]:
    sellers = iter(sells)
    for_sale = 0
    for buy, wanted in buys:
        while wanted:
            if not for_sale:
                sell, for_sale = next(sellers)
            quantity = min(wanted, for_sale)
            yield Match(buy, sell, price, quantity)
            wanted -= quantity
            for_sale -= quantity


class OwnPrices:
    """Each agent's prices in an auction, so that its self-match rule (4.3.4) needs no walk through the book."""

    def __init__(self, orders: Iterable[Order] = ()) -> None:
        self._prices: dict[tuple[int, bool], list[int]] = defaultdict(list)
        for order in orders:
            self.add(order)

    def add(self, order: Order) -> None:
        insort(self._prices[order.owner, order.buy], order.price)

    def discard(self, order: Order) -> None:
        prices = self._prices[order.owner, order.buy]
        del prices[bisect_left(prices, order.price)]

    def crossed_by(self, order: Order) -> bool:
        opposite = self._prices[order.owner, not order.buy]
        return bool(opposite) and (order.price >= opposite[0] if order.buy else order.price <= opposite[-1])


def restore(result: Result, book: OrderBook, own_prices: OwnPrices) -> list[Order]:
    """Undo an auction for its orders, with their priority, unless they have since been changed or withdrawn."""
    traded: Counter[int] = Counter()
    for trade in result.trades:
        traded.update({trade.buy_order: trade.quantity, trade.sell_order: trade.quantity})
    resting = list(book)
    restored = []
    for order in result.orders:
        if order.status in ("filled", "expired") and not own_prices.crossed_by(order):
            order.status = "open"
            own_prices.add(order)
            resting.append(order)
        if order.status == "open":
            order.quantity = order.visible = order.quantity + traded[order.id]
            order.filled -= traded[order.id]
            restored.append(order)
    book.refill(resting)
    return restored
