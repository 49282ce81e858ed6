"""Drives the engine in a rulebook's shorthand: `place("a", "S 10@30")` sells 10 at 30 under the name a."""

from datetime import date
from decimal import Decimal

from trading.engine import commands
from trading.engine.records import CarryOver, Limits, Sampling, Step, Terms
from trading.engine.session import Session

TYPES = ("limit", "market", "fak", "fok", "iceberg", "aon", "minvol")
VALIDITIES = ("session", "auction", "carry", "date")


def minute(text):
    hours, minutes = text.split(":")
    return (int(hours) * 60 + int(minutes)) * 60_000_000


def milli(price):
    return int(Decimal(str(price)) * 1000)


BILATERAL = {"reduction_keeps_priority": True, "longest_validity_days": 30, "screened": True}


def opening(carried=None, quantity_step=1, limits=None, day=date(2026, 11, 3), **options):
    sampling = Sampling(minute("10:00"), minute("16:00"), minute("0:15"), minute("17:30"))
    timetable = [("8:30", "auction"), ("9:30", "match"), ("9:35", "continuous"), ("18:00", "close")]
    if options.get("screened"):
        timetable = [("8:00", "continuous"), ("18:30", "close")]
    return commands.Open(
        day,
        Terms(10, quantity_step, quantity_step, TYPES, VALIDITIES, sampling, **options),
        limits or Limits(20_000, floor=10),
        [Step(minute(time), kind) for time, kind in timetable],
        carried or CarryOver(),
    )


class Driver:
    def __init__(self, time="9:40", **options):
        self.session = Session(opening(**options))
        self.names = [None]
        self.owners = {}
        self.to(time)

    def to(self, time):
        self.now = minute(time)
        while (step := self.session.next_step) and step.at <= self.now:
            self.session.apply(step.at, commands.Advance())
        return self

    def do(self, command):
        return self.session.apply(self.now, command)

    def id(self, name):
        return self.names.index(name)

    def place(self, name, text, like=None, step=None, target=None, **terms):
        """Each order has an agent of its own, or that of the order `like`."""
        side, _, amounts = text.partition(" ")
        quantity, _, price = amounts.partition("@")
        self.names.append(name)
        self.owners[name] = self.owners[like] if like else self.id(name)
        command = commands.Place(
            *(self.id(name), self.owners[name], name, side == "B", int(quantity), milli(price) if price else None),
            step=step and milli(step),
            target=target and self.session.book.orders[self.id(target)].priority,
            **terms,
        )
        return self.do(command).orders[0]

    def modify(self, name, quantity=None, price=None, **terms):
        return self.do(commands.Modify(self.id(name), self.owners[name], quantity, price and milli(price), **terms))

    def cancel(self, name):
        return self.do(commands.Cancel(self.id(name), self.owners[name]))

    @property
    def trades(self):
        return [
            f"{self.names[trade.buy_order]}/{self.names[trade.sell_order]} {trade.quantity}@{trade.price / 1000:g}"
            for trade in self.session.tape.trades
        ]

    @property
    def book(self):
        return [f"{self.names[order.id]} {order.quantity}@{order.price / 1000:g}" for order in self.session.book]


def run(*orders, time="9:40", **options):
    """`run("a S 10@30", "b B 4@30")`."""
    driver = Driver(time, **options)
    for order in orders:
        driver.place(*order.split(" ", 1))
    return driver
