"""Validates held orders when their auction opens, in the order of their posting (rule 4.3.4)."""

from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.access import Actor, Right
from agents.messaging import Topic, notify
from common import clock
from common.errors import Refused
from trading import order_entry
from trading.future_orders.holding import held
from trading.future_orders.models import FutureOrder
from trading.live_book import LiveBook
from trading.models import Book
from trading.order_requests import OrderRequest

REFUSED = gettext_noop("Your order %(ref)s for the auction of %(product)s on %(day)s was refused: %(detail)s")


def enter_held_orders(book: LiveBook) -> None:
    waiting = list(held().filter(day=book.session.day, product=book.listing.code).select_for_update().order_by("pk"))
    if not waiting:
        return
    book.write()
    results = order_entry.place_in(book, [(_actor_of(order), _request_of(order)) for order in waiting])
    for order, result in zip(waiting, results, strict=True):
        if isinstance(result, Refused):
            _refuse(order, result)
        else:
            order.status, order.order_id = FutureOrder.Status.ENTERED, result.id
            order.save()


@transaction.atomic
def refuse_missed() -> None:
    """Those whose auction was never held, as when the calendar changed. A book that is behind may still hold it."""
    behind = Book.objects.filter(next_step_at__lt=clock.at(clock.today())).values("contract__code")
    for order in held().filter(day__lt=clock.today()).exclude(product__in=behind).select_for_update():
        _refuse(order, Refused("no_such_auction", _("The auction was not held.")))


def _actor_of(order: FutureOrder) -> Actor:
    return Actor(order.posted_by_id, order.agent_id, frozenset({Right.TRADE}), order.representative_id)


def _request_of(order: FutureOrder) -> OrderRequest:
    terms = ("ref", "product", "side", "quantity", "price", "validity", "portfolio", "confirm")
    return OrderRequest(**{name: getattr(order, name) for name in terms})


def _refuse(order: FutureOrder, refusal: Refused) -> None:
    order.status, order.reason, order.detail = FutureOrder.Status.REFUSED, refusal.code, refusal.detail
    order.save()
    facts = {"ref": order.ref, "product": order.product, "day": order.day, "detail": order.detail}
    notify(order.agent_id, Topic.ORDERS, REFUSED, None, **facts)
