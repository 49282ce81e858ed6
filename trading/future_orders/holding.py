"""An agent posts an order for a future auction, or takes it back."""

from contextlib import nullcontext
from datetime import date
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from agents.access import Actor, owned_by
from agents.standing import standing_of
from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.money import to_milli
from common.revision import current_revision
from trading import session_terms
from trading.book_directory import Product, product_named
from trading.engine.records import CarryOver, Refusal
from trading.engine.validation import checked_order
from trading.future_orders.auctions import DAYS_AHEAD, is_to_come, takes_future_orders
from trading.future_orders.models import FutureOrder
from trading.kill_switch import require_released
from trading.live_book import locked_book
from trading.models import Order
from trading.order_entry import require_trader
from trading.order_requests import OrderRequest
from trading.otc.access import user_of
from trading.otc.service_hours import book_id_of
from trading.refusals import worded

Status = FutureOrder.Status
MOST_HELD = 500


def held() -> QuerySet[FutureOrder]:
    return FutureOrder.objects.filter(status=Status.HELD)


@back_office_transaction()
def hold(actor: Actor, request: OrderRequest, day: date) -> tuple[FutureOrder, bool]:
    """The held order, and whether it is new: the same `ref` and terms again give the earlier one."""
    require_trader(actor)
    product = product_named(current_revision(), request.product)
    listing = product.listing
    terms: dict[str, Any] = {name: getattr(request, name) for name in ("side", "quantity", "price", "validity")}
    terms |= {"product": listing.code, "day": day, "portfolio": request.portfolio or "", "confirm": request.confirm}
    earlier = FutureOrder.objects.filter(agent=actor.agent_id, ref=request.ref).first()
    if earlier and all(getattr(earlier, name) == value for name, value in terms.items()):
        return earlier, False
    if earlier or Order.objects.filter(agent=actor.agent_id, ref=request.ref).exists():
        raise worded(Refusal("ref_in_use", ref=request.ref))
    _require_auction(product, day)
    _check_terms(actor, request, product, day)
    # Today's auction must not open between the last look at the clock and the commit.
    with locked_book(book_id_of(listing)) if day == clock.today() else nullcontext():
        _require_auction(product, day)
        who = {"agent_id": actor.agent_id, "posted_by_id": actor.user_id, "representative_id": actor.representative_id}
        order = FutureOrder.objects.create(ref=request.ref, posted_at=clock.now(), **who, **terms)
    audit.record(user_of(actor), "future_order.held", order, product=listing.code, day=day)
    return order, True


@back_office_transaction()
def cancel(actor: Actor, order_id: int) -> FutureOrder:
    require_trader(actor)
    order = owned_by(actor, FutureOrder.objects.filter(pk=order_id)).first()
    if order is None:
        raise worded(Refusal("unknown_order"))
    if order.status == Status.CANCELLED:
        return order
    # An auction that is due opens first, so a late worker does not change which orders took part.
    book_id = product_named(current_revision(), order.product).book_id
    with locked_book(book_id) if book_id else nullcontext():
        if not held().filter(pk=order.pk).update(status=Status.CANCELLED):
            detail = _("This order is no longer held. If it entered the auction, withdraw it from the book.")
            raise Refused("not_held", detail, status=409)
    order.refresh_from_db()
    audit.record(user_of(actor), "future_order.cancelled", order)
    return order


def _require_auction(product: Product, day: date) -> None:
    facts = {"product": product.listing, "day": day, "days": DAYS_AHEAD}
    if not takes_future_orders(product.listing):
        raise Refused("no_future_auctions", _("%(product)s takes no orders for future auctions (rule 4.3.3).") % facts)
    if not is_to_come(product.listing, day):
        detail = _("%(product)s has no auction on %(day)s that is yet to open and at most %(days)s days away.")
        raise Refused("no_such_auction", detail % facts)


def _check_terms(actor: Actor, request: OrderRequest, product: Product, day: date) -> None:
    """Spares the agent a refusal that is already certain. The full validation comes when the auction opens."""
    revision, listing = current_revision(), product.listing
    standing = standing_of(revision, actor.agent_id)
    require_released(revision, actor.agent_id)
    standing.check(listing, request.side, day)
    if held().filter(agent=actor.agent_id).count() >= MOST_HELD:
        raise Refused("too_many_held", _("An agent may have %s orders held at a time.") % MOST_HELD)
    limits = session_terms.product_limits(product.catalogue, listing, day)
    try:
        if request.portfolio and request.portfolio not in standing.portfolios:
            raise Refusal("unknown_portfolio", portfolio=request.portfolio)
        command = request.command(0, actor.agent_id, 0, to_milli(listing.tick))
        checked_order(command, True, session_terms.opening(listing, day, limits, CarryOver()).terms, limits, day)
    except Refusal as refusal:
        raise worded(refusal) from None
