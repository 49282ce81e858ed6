"""For how long one agent's quotes were good in one session, by replaying its journal."""

from collections.abc import Iterable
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
    """`entries` begins with the session's opening. A book stands still between entries, so the times are exact."""
    session: Session | None = None
    own: dict[int, Order] = {}
    open_time = quoted_time = since = 0
    quoting = False
    for entry in entries:
        if session and session.phase == "CON":
            open_time += entry.at - since
            quoted_time += entry.at - since if quoting else 0
        is_opening = session is None
        session, outcome = journal.replay(session, entry.at, entry.command)
        if session.stage == "FIN":
            return Times(open_time, quoted_time)
        since = entry.at
        touched = session.book if is_opening else outcome.orders
        if changed := {order.id: order for order in touched if order.owner == promise.owner}:
            own = {key: order for key, order in (own | changed).items() if order.status == "open"}
            quoting = _is_quoting(own.values(), promise)
    raise ValueError("A session cannot be measured before it has closed")


def _is_quoting(orders: Iterable[Order], promise: Promise) -> bool:
    # An all-or-none order is no quote: it cannot be taken in part.
    firm = sorted((order for order in orders if order.type != "aon"), key=lambda order: order.price)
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
