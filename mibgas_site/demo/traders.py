"""Simulated traders. They use order entry as any agent does, and take its refusals as any agent must."""

import random
import uuid
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from decimal import Decimal

from agents.access import Actor, Right
from common import clock
from common.errors import Refused
from mibgas_site.demo.fair_prices import FairPrices, is_spread
from products.catalogue import Listing
from trading import market_data, order_entry
from trading.models import Order
from trading.models.books import Phase
from trading.order_entry import OrderRequest

SIDES = {"buy": -1, "sell": 1}
QUANTITIES = (50, 60, 80, 100, 100, 120, 150, 200)
SMALLER_IN_MW = 10
DEPTH = 4
BUSY_BOOKS = 3


class Traders:
    """On each day one of them quotes a book on both sides, and the others deal on its quotes."""

    def __init__(self, agent_ids: Sequence[int], prices: FairPrices, chance: random.Random) -> None:
        self.agent_ids = agent_ids
        self.prices = prices
        self.chance = chance
        self._quotes: dict[int, list[OrderRequest]] = defaultdict(list)
        self._deals: dict[int, list[OrderRequest]] = defaultdict(list)

    def quote(self, listing: Listing, day: date, sides: Sequence[str] = tuple(SIDES)) -> None:
        for side in sides:
            away = SIDES[side] * self.chance.uniform(0.2, 1)
            request = self._request(listing, day, side, away, self.chance.choice(QUANTITIES))
            self._quotes[self.quoter(listing, day)].append(request)

    def deal(self, listing: Listing, day: date, *, in_auction: bool) -> None:
        side = self.chance.choice(tuple(SIDES))
        request = self._request(listing, day, side, -SIDES[side], self.chance.randrange(10, 90, 10))
        request = replace(request, validity="auction") if in_auction else replace(request, type="fak")
        others = [agent_id for agent_id in self.agent_ids if agent_id != self.quoter(listing, day)]
        self._deals[self.chance.choice(others)].append(request)

    def send(self) -> None:
        for waiting in self._quotes, self._deals:
            for agent_id, requests in waiting.items():
                order_entry.place_batch(_actor(agent_id), requests)
            waiting.clear()

    def quoter(self, listing: Listing, day: date) -> int:
        return self.agent_ids[(sum(listing.code.encode()) + day.toordinal()) % len(self.agent_ids)]

    def _request(self, listing: Listing, day: date, side: str, away: float, quantity: int) -> OrderRequest:
        """`away` is from the fair price, in widths of the widest quote."""
        width = 0.06 if is_spread(listing) else 0.2
        ticks = Decimal(self.prices.of(listing, day) + away * width) / listing.tick
        if listing.unit == "MW":
            quantity //= SMALLER_IN_MW
        price, quantity = round(ticks) * listing.tick, max(quantity, listing.min_quantity)
        return OrderRequest(f"sim-{uuid.uuid4().hex[:12]}", listing.code, side, quantity, price, confirm=True)


def take_a_turn(traders: Traders) -> None:
    """Keep every open book quoted, and stir a few."""
    books = [book for book in market_data.overview(None) if book.phase in (Phase.AUCTION, Phase.CONTINUOUS)]
    if not books or len(traders.agent_ids) < 2:
        return
    today, resting = clock.today(), _resting_orders(traders.agent_ids)
    for book in books:
        for side in SIDES:
            traders.quote(book.listing, today, [side] * (DEPTH - len(resting[book.listing.code, side])))
    weights = [1 if is_spread(book.listing) else 5 for book in books]
    for book in traders.chance.choices(books, weights, k=BUSY_BOOKS):
        if book.phase == Phase.CONTINUOUS:
            traders.deal(book.listing, today, in_auction=False)
            _withdraw_oldest(resting[book.listing.code, traders.chance.choice(tuple(SIDES))])
        elif traders.chance.random() < 0.1:
            traders.deal(book.listing, today, in_auction=True)
    traders.send()


def _resting_orders(agent_ids: Sequence[int]) -> dict[tuple[str, str], list[tuple[int, int]]]:
    resting = defaultdict(list)
    orders = Order.objects.filter(status=Order.Status.OPEN, validity="session").order_by()
    for order_id, agent_id, code, side in sorted(orders.values_list("pk", "agent_id", "contract__code", "side")):
        if agent_id in agent_ids:
            resting[code, side].append((agent_id, order_id))
    return resting


def _withdraw_oldest(orders: list[tuple[int, int]]) -> None:
    if len(orders) >= DEPTH:
        agent_id, order_id = orders.pop(0)
        # Someone may have just taken it.
        with suppress(Refused):
            order_entry.cancel(_actor(agent_id), order_id)


def _actor(agent_id: int) -> Actor:
    return Actor(None, agent_id, frozenset({Right.TRADE}))
