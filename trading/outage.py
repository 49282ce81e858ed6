"""Interrupts the market after an outage, so that agents can review their orders (rule 5.10)."""

from django.utils.translation import gettext_noop

from agents.messaging import Topic, notify
from common import audit, clock
from common.locking import back_office_transaction
from common.models import User
from trading import desk
from trading.engine import commands
from trading.live_book import LiveBook, locked_book
from trading.models import Book, Interruption
from trading.units import MICROSECOND

REVIEW_YOUR_ORDERS = gettext_noop(
    "The market has moved to its other system (rule 5.10). Trading and OTC registration are interrupted until further"
    " notice. Review your orders and trades, and withdraw any order that you no longer want. Reason: %(reason)s"
)


@back_office_transaction()
def interrupt_for_review(user: User | None, reason: str) -> int:
    """Returns the number of books. The desk ends it like any interruption of the whole market.

    Unlike the desk's, it comes before the steps that are overdue: nobody could withdraw from an auction that fell due
    in the outage, so that auction waits.
    """
    reason, now = desk.checked_reason(reason), clock.now()
    # First, so that a session that opens below opens interrupted.
    Interruption.objects.get_or_create(contract=None, ended_at=None, defaults={"reason": reason, "started_at": now})

    def halt(book: LiveBook) -> None:
        if book.state.session and not book.session.interrupted:
            book.instruct(commands.Interrupt(), user.pk if user else None)

    begun = Book.objects.filter(next_step_at__isnull=False, sequence__gt=0).order_by("pk")
    for book_id, next_step_at in list(begun.values_list("pk", "next_step_at")):
        assert next_step_at
        with clock.held_at(min(now, next_step_at - MICROSECOND)), locked_book(book_id) as book:
            halt(book)
    products = [effect.code for effect in desk.instruct_books(None, halt)]
    audit.record(user, "trading.interrupted", whole_market=True, products=products, reason=reason)
    notify(None, Topic.MARKET, REVIEW_YOUR_ORDERS, user, reason=reason)
    return len(products)
