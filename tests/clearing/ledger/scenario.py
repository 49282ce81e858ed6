"""Runs the ledger on a venue's shipped file, with no database."""

from collections import Counter
from datetime import date
from decimal import Decimal
from functools import cache

from clearing.ledger import Rates, Trade
from clearing.replay.run import LedgerRun
from common.money import to_milli
from products.catalogue import Catalogue
from products.periods import DAY
from products.venues import get_venue


@cache
def shipped(venue):
    return Catalogue(get_venue(venue))


def days(first, last):
    return [first + offset * DAY for offset in range((last - first).days + 1)]


def milli(price):
    return to_milli(Decimal(price))


class Scenario:
    """Days are ISO text and prices are text in euros; amounts come back in thousandths."""

    def __init__(self, venue, rates=None):
        self.catalogue = shipped(venue)
        self.run = LedgerRun(self.catalogue, rates or Rates())
        self.arriving, self.settlement, self.last = {}, {}, {}
        self.prices, self.cleared = {}, {}

    def trade(self, day, code, quantity, price, buyer="A", seller="B", arrives=None):
        listing, made = self.catalogue.resolve(code), date.fromisoformat(day)
        sides = [Trade(who, listing, made, sign * quantity, milli(price)) for who, sign in ((buyer, 1), (seller, -1))]
        self.arriving.setdefault(arrives or day, []).extend(sides)
        return self

    def price(self, day, prices, last=False):
        given = {self.catalogue.resolve(code): milli(price) for code, price in prices.items()}
        (self.last if last else self.settlement).setdefault(day, {}).update(given)
        return self

    def until(self, last):
        first = min([*self.arriving, *self.settlement, *self.last])
        for day in days(date.fromisoformat(first), date.fromisoformat(last)):
            key = day.isoformat()
            if key not in self.cleared:
                inputs = self.arriving.get(key, []), self.settlement.get(key, {}), self.last.get(key, {})
                self.prices[key], self.cleared[key] = self.run.clear(day, *inputs)
        return self

    def code(self, contract, day):
        return self.run.ledger.listing_on(contract, date.fromisoformat(day)).code

    def legs(self, day, holder="A"):
        return [
            (self.code(leg.contract, day), leg.quantity, leg.price)
            for leg in self.cleared[day].legs
            if leg.holder == holder
        ]

    def margin(self, holder="A"):
        by_day = Counter()
        for day, cleared in self.cleared.items():
            by_day[day] += sum(each.amount for each in cleared.margins if each.holder == holder)
        return {day: amount for day, amount in by_day.items() if amount}

    def deliveries(self, holder="A"):
        return [each for cleared in self.cleared.values() for each in cleared.deliveries if each.holder == holder]

    def cash(self, holder="A"):
        return sum(self.margin(holder).values()) + sum(each.value for each in self.deliveries(holder))
