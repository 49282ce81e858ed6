"""What the agents will do over some days, drawn from a seed before any of it is run."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from itertools import count
from random import Random

from common import clock
from trading.order_requests import Modification, OrderRequest

# Friday to Tuesday: a weekend, a month's end, and the last trading day of the first product.
DAYS = [date(2026, 11, 27) + timedelta(days) for days in range(5)]
PRODUCTS = ["GMES 2701", "GMES 2702"]
AGENTS = 4
STEPS = [time(0), time(8, 30), time(9, 30), time(9, 35), time(18)]
# From, for how many minutes, and how many actions on a weekday.
SPELLS = [(time(8, 25), 75, 20), (time(9, 40), 440, 30), (time(17), 65, 15)]
TYPES = {"limit": 10, "iceberg": 2, "aon": 2, "fak": 1, "fok": 1, "market": 1}


@dataclass(frozen=True)
class Jobs:
    at: datetime


@dataclass(frozen=True)
class Place:
    at: datetime
    agent: int
    requests: list[OrderRequest]


@dataclass(frozen=True)
class Change:
    at: datetime
    agent: int
    # Which of the agent's latest orders, counting back.
    back: int
    # None withdraws it.
    modification: Modification | None


def script(seed):
    random, refs = Random(seed), count(1)
    for day in DAYS:
        steps = [clock.at(day, step) for step in STEPS]
        moments = [
            clock.at(day, start) + timedelta(seconds=random.randrange(minutes * 60))
            for start, minutes, actions in SPELLS
            for _ in range(actions if day.weekday() < 5 else 1)
        ]
        actions = [_action(random, at, refs) for at in moments + steps]
        yield from sorted([*map(Jobs, steps), *actions], key=lambda action: action.at)


def _action(random, at, refs):
    agent, luck = random.randrange(AGENTS), random.random()
    if luck < 0.25:
        terms = Modification(_quantity(random), _price(random), confirm=True)
        return Change(at, agent, random.randrange(4), terms if luck < 0.15 else None)
    return Place(at, agent, [_request(random, at, f"r{next(refs)}") for _ in range(3 if luck > 0.9 else 1)])


def _request(random, at, ref):
    in_auction = at.time() < time(9, 30)
    [kind] = ["limit"] if in_auction else random.choices(list(TYPES), TYPES.values())
    terms = {"type": kind, "quantity": _quantity(random), "price": None if kind == "market" else _price(random)}
    if kind == "limit":
        terms["validity"] = random.choice(["session", "carry", "auction" if in_auction else "session"])
    elif kind == "iceberg":
        terms |= {"quantity": 300, "peak": 100, "step": Decimal(random.choice(["0", "0.05"]))}
    return OrderRequest(ref, random.choice(PRODUCTS), random.choice(["buy", "sell"]), confirm=True, **terms)


def _quantity(random):
    return random.randint(1, 15) * 10


def _price(random):
    return 30 + Decimal(random.randint(-4, 4)) / 20
