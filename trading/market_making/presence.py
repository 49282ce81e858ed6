"""For how long agents' quotes were good in one session, by replaying its journal."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from trading import journal
from trading.engine.records import Order
from trading.engine.session import Session


class Promise(NamedTuple):
    """In the engine's units."""

    owner: int
    max_spread: int
    min_quantity: int


class Times(NamedTuple):
    open_time: int
    quoted_time: int


def measure(entries: Iterable[journal.Entry], promise: Promise) -> Times:
    open_time, quoted = quoting_times(entries, partial(_keeps, promise), only=promise.owner)
    return Times(open_time, quoted[promise.owner])


def quoting_times(
    entries: Iterable[journal.Entry], is_quoting: Callable[[list[Order]], bool], only: int | None = None
) -> tuple[int, Counter[int]]:
    """How long continuous trading lasted, and for how much of it each owner's firm orders, cheapest first, passed.

    `entries` begins with the session's opening. A book stands still between entries, so the times are exact.
    """
    session: Session | None = None
    resting: defaultdict[int, dict[int, Order]] = defaultdict(dict)
    quoting: set[int] = set()
    quoted: Counter[int] = Counter()
    open_time = since = 0
    for entry in entries:
        if session and session.phase == "CON":
            open_time += entry.at - since
            quoted.update(dict.fromkeys(quoting, entry.at - since))
        is_opening = session is None
        session, outcome = journal.replay(session, entry.at, entry.command)
        if session.stage == "FIN":
            return open_time, quoted
        since = entry.at
        touched = [each for each in (session.book if is_opening else outcome.orders) if only in (None, each.owner)]
        for order in touched:
            # An all-or-none order is no quote: it cannot be taken in part.
            if order.status == "open" and order.type != "aon":
                resting[order.owner][order.id] = order
            else:
                resting[order.owner].pop(order.id, None)
        owners = {order.owner for order in touched}
        quoting -= owners
        quoting |= {each for each in owners if is_quoting(sorted(resting[each].values(), key=attrgetter("price")))}
    raise ValueError("A session cannot be measured before it has closed")


def _keeps(promise: Promise, firm: list[Order]) -> bool:
    bid = _price_for(promise.min_quantity, (order for order in reversed(firm) if order.buy))
    ask = _price_for(promise.min_quantity, (order for order in firm if not order.buy))
    return bid is not None and ask is not None and ask - bid <= promise.max_spread


def _price_for(quantity: int, best_first: Iterable[Order]) -> int | None:
    """The price that one must reach to find that quantity on show."""
    for order in best_first:
        quantity -= order.visible
        if quantity <= 0:
            return order.price
    return None
