from typing import Any

from django.dispatch import receiver

from trading.future_orders.auctions import takes_future_orders
from trading.future_orders.entering import enter_held_orders
from trading.live_book import LiveBook
from trading.signals import auction_opened


@receiver(auction_opened)
def enter_orders(book: LiveBook, **kwargs: Any) -> None:
    if takes_future_orders(book.listing):
        enter_held_orders(book)
