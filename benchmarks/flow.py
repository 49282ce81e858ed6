"""A seeded flow of orders: 60% new (of which 15% cross), 35% withdrawals and 5% modifications."""

from datetime import date
from itertools import combinations
from random import Random
from typing import NamedTuple

from msgspec.structs import replace

from benchmarks.measuring import rate
from trading.engine import commands
from trading.engine.records import CarryOver, Limits, Sampling, Step, Terms
from trading.engine.session import Session

TICK, MIDDLE = 10, 50_000
NEAR_TICKS, ORDERS_A_LEVEL = 20, 25
LATER = 2**62
PARTICIPANTS = 50

Message = commands.Place | commands.Modify | commands.Cancel


class Flow(NamedTuple):
    # Builds the book, and is not timed.
    resting: list[Message]
    timed: list[Message]
    # Quantity and value that trade: every engine must arrive at them.
    traded: tuple[int, int]


def continuous_session() -> Session:
    terms = Terms(TICK, 1, 1, ("limit",), ("session",), Sampling(LATER, LATER, 1, LATER))
    schedule = [Step(0, "continuous"), Step(LATER, "close")]
    session = Session(commands.Open(date(2026, 11, 3), terms, Limits(20_000, floor=TICK), schedule, CarryOver()))
    session.apply(0, commands.Advance())
    return session


def traded_in(session: Session) -> tuple[int, int]:
    return session.tape.quantity, sum(trade.price * trade.quantity for trade in session.tape.trades)


def engine_rate(flow: Flow) -> float:
    """Through `Session.apply`: the phase, every check of the order's terms, the self-match rule and matching."""
    session = continuous_session()
    apply = session.apply
    for message in flow.resting:
        apply(0, message)

    def work() -> int:
        for message in flow.timed:
            apply(0, message)
        return len(flow.timed)

    return rate(work)


def barred_pairs(share: float) -> dict[int, dict[int, int]]:
    """Each participant's credit, when that share of all pairs is barred."""
    pairs = list(combinations(range(PARTICIPANTS), 2))
    credit: dict[int, dict[int, int]] = {owner: {} for owner in range(PARTICIPANTS)}
    for one, other in Random(2026).sample(pairs, round(share * len(pairs))):
        credit[one][other] = credit[other][one] = 0
    return credit


def make_flow(depth: int, length: int = 100_000, credit: dict[int, dict[int, int]] | None = None) -> Flow:
    random, session = Random(2026), continuous_session()
    book = session.book.orders
    messages: list[Message] = []
    candidates: list[int] = []

    def passive_price(buy: bool, ticks: int) -> int:
        return MIDDLE + random.randint(1, ticks) * (-TICK if buy else TICK)

    def send(message: Message) -> None:
        if credit and not isinstance(message, commands.Cancel):
            message = replace(message, credit=credit[message.owner])
        session.apply(0, message)
        messages.append(message)

    def place(buy: bool, quantity: int, price: int) -> None:
        # Buyers are never sellers, because the baselines have no self-match rule.
        number, owner = len(messages) + 1, 2 * random.randrange(PARTICIPANTS // 2) + buy
        send(commands.Place(number, owner, "", buy, quantity, price))
        candidates.append(number)

    def any_resting() -> int:
        while candidates[index := random.randrange(len(candidates))] not in book:
            candidates[index] = candidates[-1]
            candidates.pop()
        return candidates[index]

    for number in range(depth):
        buy = bool(number % 2)
        place(buy, random.randint(1, 100), passive_price(buy, depth // (2 * ORDERS_A_LEVEL)))
    for _message in range(length):
        kind, buy = random.random(), random.random() < 0.5
        if kind < 0.09:
            # Larger while the book is too deep, so that it keeps its depth.
            quantity = random.randint(1, 300 if len(book) > depth else 60)
            place(buy, quantity, MIDDLE + 10 * NEAR_TICKS * (TICK if buy else -TICK))
        elif kind < 0.60:
            place(buy, random.randint(1, 100), passive_price(buy, NEAR_TICKS))
        elif kind < 0.95:
            order = book[any_resting()]
            send(commands.Cancel(order.id, order.owner))
        else:
            order = book[any_resting()]
            send(commands.Modify(order.id, order.owner, random.randint(1, 100), passive_price(order.buy, NEAR_TICKS)))
    return Flow(messages[:depth], messages[depth:], traded_in(session))
