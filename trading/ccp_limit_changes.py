"""Stores the CCP's limits, and brings the books that they concern into line."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from django.utils.translation import gettext_noop

from agents.messaging import Topic, tell
from common import clock
from common.locking import back_office_transaction
from common.models import User
from products.contracts import stored_many
from products.listings import Listing
from trading.engine import commands
from trading.live_book import LiveBook, locked_books
from trading.models import Book, CcpLimit

CHANGED = gettext_noop("The CCP's limits for today's session have changed in: %(products)s. See the Limits page.")


class GivenLimit(NamedTuple):
    listing: Listing
    day: date
    min_price: Decimal
    max_price: Decimal
    max_quantity: int | None = None


@contextmanager
def changing_limits(contract_ids: Iterable[int], user: User | None) -> Iterator[list[Listing]]:
    """Change today's limits inside this. It gives the listings whose session is under way.

    The books first take their due steps under the old limits, and stay locked until they have journalled the new.
    """
    with back_office_transaction():
        book_ids = list(Book.objects.filter(pk__in=list(contract_ids)).values_list("pk", flat=True))
        with locked_books(book_ids) as books:
            trading = [book.listing for book in books.values() if _is_under_way(book)]
        yield trading
        with locked_books(book_ids) as books:
            for book in filter(_is_under_way, books.values()):
                _withdraw_orders_outside(book, user)


@back_office_transaction()
def store(user: User | None, given: Sequence[GivenLimit]) -> None:
    """The caller has checked them, and records where they came from."""
    contracts, today = stored_many(each.listing for each in given), clock.today()
    rows = [
        CcpLimit(contract=contracts[listing.code], day=day, min_price=low, max_price=high, max_quantity=quantity)
        for listing, day, low, high, quantity in given
    ]
    with changing_limits((row.contract_id for row in rows if row.day == today), user) as trading:
        CcpLimit.objects.bulk_create(
            rows,
            update_conflicts=True,
            unique_fields=["day", "contract"],
            update_fields=["min_price", "max_price", "max_quantity"],
        )
        if trading:
            tell(None, Topic.MARKET, CHANGED, sent_by=user, products=", ".join(map(str, trading)))


def _is_under_way(book: LiveBook) -> bool:
    return book.state.session is not None and book.session.stage not in ("UPC", "FIN")


def _withdraw_orders_outside(book: LiveBook, user: User | None) -> None:
    """Or they could trade at a price that the CCP no longer accepts."""
    limits, orders = book.session.limits, list(book.session.book)
    outside = {
        "price_too_low": [order.id for order in orders if order.price < limits.floor],
        "price_too_high": [order.id for order in orders if order.price > limits.ceiling],
    }
    for reason, ids in outside.items():
        if ids:
            book.instruct(commands.Withdraw(ids, reason), user.pk if user else None)
