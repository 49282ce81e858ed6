"""A plain, slow matcher, written from the rules alone. It shares no code with the engine.

The book is one list in order of arrival. Every step searches all of it, and a condition is tried on a copy.
"""

from copy import deepcopy
from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, inf


class Rejected(Exception):
    pass


@dataclass
class PlainOrder:
    id: int
    owner: int
    buy: bool
    quantity: int
    price: int | None
    type: str = "limit"
    validity: str = "session"
    peak: int | None = None
    step: int | None = None
    shown: int = 0
    min_quantity: int | None = None
    # The day on which a good-till-date order ends, counted from the first.
    until: int | None = None
    case: int = 1


def crosses(order, resting):
    if order.buy == resting.buy:
        return False
    return order.price is None or (order.price >= resting.price if order.buy else order.price <= resting.price)


class Referee:
    def __init__(self, tick, floor_price, ceiling_price, reduction_keeps_priority=False):
        self.reduction_keeps_priority = reduction_keeps_priority
        self.day = 0
        self.tick, self.floor, self.ceiling = tick, floor_price, ceiling_price
        self.orders = []
        self.trades = []
        self.in_auction = False

    def side(self, buy):
        return sorted((o for o in self.orders if o.buy == buy), key=lambda o: -o.price if buy else o.price)

    def book(self):
        return [(o.id, o.price, o.quantity, o.shown, o.case) for o in self.side(True) + self.side(False)]

    def find(self, order_id):
        return next((o for o in self.orders if o.id == order_id), None)

    def cancel(self, order_id):
        if self.find(order_id) is None:
            raise Rejected
        self.orders.remove(self.find(order_id))

    def modify(self, order_id, quantity, price, credit=None):
        old = self.find(order_id)
        reduces = old and old.type == "limit" and price == old.price and quantity <= old.quantity
        if reduces and self.reduction_keeps_priority:
            old.quantity = old.shown = quantity
            return
        trial = deepcopy(self)
        trial.cancel(order_id)
        trial.place(
            PlainOrder(**vars(old) | {"quantity": quantity, "price": price, "case": old.case + 1}), None, credit
        )
        self.orders, self.trades = trial.orders, trial.trades

    def place(self, order, target=None, credit=None):
        self._validate(order)
        credit = dict(credit or {})
        if self.in_auction:
            if any(o.owner == order.owner and crosses(order, o) for o in self.orders):
                raise Rejected
        elif target is not None:
            self._select(order, self.find(target), credit)
        else:
            trial, incoming = deepcopy(self), deepcopy(order)
            met = trial._sweep(incoming, credit)
            needed = order.quantity if order.type in ("fok", "aon") else order.min_quantity or 0
            if order.quantity - incoming.quantity >= needed:
                if order.owner in met:
                    raise Rejected
                self.orders, self.trades, order = trial.orders, trial.trades, incoming
                if order.type == "minvol":
                    order.type, order.min_quantity = "limit", None
        if order.quantity and order.type in ("limit", "iceberg", "aon"):
            self._queue(order)

    def _validate(self, order):
        if order.price is not None and not self.floor <= order.price <= self.ceiling:
            raise Rejected
        if order.type != "limit" and (self.in_auction or order.validity != "session"):
            raise Rejected
        if order.validity == "auction" and not self.in_auction:
            raise Rejected
        if order.until is not None and not (order.type == "limit" and 0 <= order.until - self.day <= 30):
            raise Rejected
        if order.type == "minvol" and not 0 < order.min_quantity <= order.quantity:
            raise Rejected
        if order.type == "iceberg" and not 0 < order.peak < order.quantity:
            raise Rejected

    def _queue(self, order):
        order.shown = min(order.peak or order.quantity, order.quantity)
        self.orders.append(order)

    def _select(self, order, chosen, credit):
        if chosen is None or chosen.type != "aon" or chosen.buy == order.buy or chosen.owner == order.owner:
            raise Rejected
        if (chosen.quantity, chosen.price) != (order.quantity, order.price):
            raise Rejected
        if chosen.quantity > credit.get(chosen.owner, inf):
            raise Rejected
        self._trade(order, chosen, chosen.price, chosen.quantity)

    def _sweep(self, order, credit):
        met, passed_over = set(), set()
        while order.quantity:
            able = [o for o in self.side(not order.buy) if o.type != "aon" or o.quantity <= order.quantity]
            able = [o for o in able if o.id not in passed_over]
            if not able or not crosses(order, able[0]):
                break
            best, quantity = able[0], min(order.quantity, able[0].shown)
            if quantity > credit.get(best.owner, inf):
                passed_over.add(best.id)
                continue
            credit[best.owner] = credit.get(best.owner, inf) - quantity
            met.add(best.owner)
            self._trade(order, best, best.price, quantity)
        return met

    def _trade(self, one, other, price, quantity):
        buy, sell = (one, other) if one.buy else (other, one)
        self.trades.append((buy.id, sell.id, price, quantity))
        for order in (one, other):
            order.quantity -= quantity
            order.shown -= quantity
            if order in self.orders and not order.shown:
                self.orders.remove(order)
                order.price += (order.step or 0) * (-1 if order.buy else 1)
                if order.quantity and self.floor <= order.price <= self.ceiling:
                    self._queue(order)

    def next_day(self, days_later):
        self.day += days_later
        self.trades = []
        self.orders = [o for o in self.orders if o.validity == "carry" or (o.until or 0) >= self.day]

    def open_auction(self):
        self.in_auction = True
        self.orders = [o for o in self.orders if o.type == "limit"]

    def match_auction(self):
        self.in_auction = False
        buys, sells = self.side(True), self.side(False)

        def tradable(price):
            demand = sum(o.quantity for o in buys if o.price >= price)
            return min(demand, sum(o.quantity for o in sells if o.price <= price))

        if volume := max((tradable(o.price) for o in self.orders), default=0):
            share = self._shares(buys, volume) | self._shares(sells, volume)
            high = min([o.price for o in buys if share[o.id]] + [o.price for o in sells if share[o.id] < o.quantity])
            low = max([o.price for o in sells if share[o.id]] + [o.price for o in buys if share[o.id] < o.quantity])
            price = ceil(Fraction(high + low, 2 * self.tick)) * self.tick
            for buy in buys:
                for sell in sells:
                    if quantity := min(share[buy.id], share[sell.id]):
                        share[buy.id] -= quantity
                        share[sell.id] -= quantity
                        self._trade(buy, sell, price, quantity)
        self.orders = [o for o in self.orders if o.validity != "auction"]

    @staticmethod
    def _shares(orders, volume):
        shares = {}
        for price in dict.fromkeys(o.price for o in orders):
            level = [o for o in orders if o.price == price]
            offered = sum(o.quantity for o in level)
            given = min(volume, offered)
            volume -= given
            exact = {o.id: Fraction(o.quantity * given, offered) for o in level}
            whole = {number: floor(value) for number, value in exact.items()}
            claims = sorted(exact, key=lambda number: (-(exact[number] % 1), -whole[number]))
            extra = claims[: given - sum(whole.values())]
            shares |= {number: value + (number in extra) for number, value in whole.items()}
        return shares
