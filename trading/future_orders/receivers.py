from collections.abc import Iterator
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext as _

from common.revision import current_revision
from products.switching.objections import objection
from trading.book_directory import product_named
from trading.future_orders.auctions import takes_future_orders
from trading.future_orders.entering import enter_held_orders
from trading.future_orders.holding import held
from trading.live_book import LiveBook
from trading.signals import auction_opened


@receiver(auction_opened)
def enter_orders(book: LiveBook, **kwargs: Any) -> None:
    if takes_future_orders(book.listing):
        enter_held_orders(book)


@objection
def held_orders(segment: str) -> Iterator[str]:
    revision, codes = current_revision(), held().values_list("product", flat=True)
    if count := sum(product_named(revision, code).listing.segment == segment for code in codes):
        yield _("Orders held for future auctions: %d.") % count
