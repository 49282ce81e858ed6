"""The market takes an agent's orders out, whatever the phase (rules 2.4 and 4.3.8), and tells the agent."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from agents.standing import standing_of
from common import clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.revision import current_revision
from products.catalogue import Listing
from trading import models, signals
from trading.engine import commands
from trading.engine.records import Order
from trading.live_book import locked_books

# Why the market withdrew orders, by their `reason`. Any other reason is the code of a check that they no longer pass.
NOTICES = {
    "auction": gettext_noop(
        "An auction has begun in %(product)s, so your conditional orders were withdrawn: %(orders)s."
    ),
    "claim_upheld": gettext_noop("Your claim was upheld, so your order in %(product)s was withdrawn: %(orders)s."),
    "disqualified": gettext_noop(
        "You are disqualified from trading (rule 2.4), so your orders in %(product)s were withdrawn: %(orders)s."
    ),
    "instrument_suspended": gettext_noop("%(product)s is suspended, so your orders were withdrawn: %(orders)s."),
    "instrument_excluded": gettext_noop("%(product)s is excluded, so your orders were withdrawn: %(orders)s."),
    "listing_ended": gettext_noop("%(product)s is no longer listed, so your orders were withdrawn: %(orders)s."),
    "step_out_of_range": gettext_noop(
        "The next price of your iceberg orders in %(product)s was out of range, so they were withdrawn: %(orders)s."
    ),
    "trade_cancelled": gettext_noop(
        "A trade in %(product)s was cancelled, so the orders behind it were withdrawn: %(orders)s."
    ),
    "kill_switch": gettext_noop("Your kill switch withdrew your orders in %(product)s: %(orders)s."),
}
OTHER_NOTICE = gettext_noop(
    "Your orders in %(product)s are no longer valid (%(reason)s), and were withdrawn: %(orders)s."
)
MAX_ORDERS_NAMED = 20


@back_office_transaction()
def withdraw_orders_of(
    agent_id: int,
    reason: str,
    user_id: int | None,
    affected: Callable[[Listing, str], bool] = lambda listing, side: True,
) -> int:
    """Returns how many. Bar the agent first, in the same transaction: then no order of its can slip in behind."""
    count = 0
    with locked_books(_running_books()) as books:
        for book in books.values():
            resting = book.state.session.book if book.state.session else ()
            own = (order for order in resting if order.owner == agent_id)
            if ids := [order.id for order in own if affected(book.listing, "buy" if order.buy else "sell")]:
                book.instruct(commands.Withdraw(ids, reason), user_id)
                count += len(ids)
    return count


@back_office_transaction()
def withdraw_barred_orders(agent_ids: set[int], user_id: int | None) -> None:
    """Take out those orders of the agents that their standing no longer allows. Change the standing first."""
    revision, today = current_revision(), clock.today()
    with locked_books(_running_books()) as books:
        for book in books.values():
            barred = defaultdict(list)
            for order in book.state.session.book if book.state.session else ():
                if order.owner in agent_ids:
                    try:
                        standing_of(revision, order.owner).check(book.listing, "buy" if order.buy else "sell", today)
                    except Refused as refusal:
                        barred[refusal.code].append(order.id)
            for reason, ids in barred.items():
                book.instruct(commands.Withdraw(ids, reason), user_id)


def _running_books() -> Iterable[int]:
    """Not only those where an agent has orders: one may be on its way in, unseen until it commits."""
    return models.Book.objects.filter(next_step_at__isnull=False).values_list("pk", flat=True)


@receiver(signals.orders_withdrawn)
def tell_owners(listing: Listing, orders: list[Order], **kwargs: Any) -> None:
    groups = defaultdict(list)
    for order in orders:
        groups[order.owner, order.reason].append(order.id)
    for (owner, reason), ids in groups.items():
        refs = models.Order.objects.filter(pk__in=ids[:MAX_ORDERS_NAMED]).order_by("pk").values_list("ref", flat=True)
        named = ", ".join(refs) + (f" (+{len(ids) - MAX_ORDERS_NAMED})" if len(ids) > MAX_ORDERS_NAMED else "")
        tell(owner, Topic.ORDERS, NOTICES.get(reason, OTHER_NOTICE), product=listing, reason=reason, orders=named)
