"""An agent withdraws all its open orders, or those of one product or side (rule 4.3.8)."""

from typing import NamedTuple

from agents.access import Actor, owned_by
from common.errors import Refused
from common.revision import current_revision
from trading.book_directory import product_named
from trading.engine import commands
from trading.engine.records import Refusal
from trading.live_book import locked_books
from trading.models import Order
from trading.order_entry import require_power, require_trader
from trading.refusals import worded


class Attempt(NamedTuple):
    id: int
    ref: str
    product: str
    # Why the order is still in the book.
    refusal: Refused | None


def cancel_all(actor: Actor, product: str | None = None, side: str | None = None) -> list[Attempt]:
    """In one transaction. It covers the orders confirmed before the call: only the kill switch bars later ones."""
    require_trader(actor)
    orders = owned_by(actor, Order.objects.filter(status=Order.Status.OPEN).order_by("pk"))
    if product:
        listing = product_named(current_revision(), product).listing
        orders = orders.filter(contract__venue=listing.venue, contract__code=listing.code)
    if side:
        orders = orders.filter(side=side)
    wanted = list(orders.values_list("contract_id", "pk", "ref"))
    attempts = []
    with locked_books(book_id for book_id, _order_id, _ref in wanted) as books:
        for book_id, order_id, ref in wanted:
            book = books[book_id]
            if order_id not in book.session.book.orders:
                continue  # It traded or expired before the lock was ours.
            refused = None
            try:
                require_power(book, actor)
                book.execute(commands.Cancel(order_id, actor.agent_id, actor.representative_id), actor.user_id)
            except Refusal as refusal:
                refused = worded(refusal, book.listing)
            attempts.append(Attempt(order_id, ref, book.listing.code, refused))
    return attempts
