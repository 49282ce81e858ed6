"""An agent sets its own notice limits, which hold from the next day (rule 4.3.5.1)."""

from datetime import timedelta
from decimal import Decimal

from django.utils.translation import gettext as _

from agents.access import Actor, Right
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from products.switching.running import running_products, running_venues
from trading.models import NoticeLimit
from trading.notice_limits import latest_own_limits


def product_types() -> dict[str, str]:
    """The names of those that have an order book, by key."""
    products = (product for venue in running_venues() for product in running_products(venue))
    return {product.key: _(product.name) for product in products if any(series.order_book for series in product.series)}


def product_types_of(segment: str) -> dict[str, str]:
    with_book = product_types()
    return {
        product.key: _(product.name)
        for venue in running_venues()
        for product in venue.products
        if product.key in with_book and venue.families[product.family].segment == segment
    }


def current_and_coming(agent_id: int) -> list[NoticeLimit]:
    """What holds today, and what replaces it tomorrow."""
    today = clock.today()
    current = latest_own_limits(agent_id, today).values()
    coming = latest_own_limits(agent_id, today + timedelta(days=1)).values()
    rows = [row for row in current if (row.min_price, row.max_price, row.max_quantity) != (None, None, None)]
    rows += [row for row in coming if row.effective_from > today]
    return sorted(rows, key=lambda row: (row.product_type, row.effective_from))


@back_office_transaction()
def set_own_limits(
    actor: Actor,
    product_type: str = "",
    min_price: Decimal | None = None,
    max_price: Decimal | None = None,
    max_quantity: int | None = None,
) -> NoticeLimit:
    """Replaces all three for that type of product, or for all types: what is left out is lifted."""
    if not actor.may(Right.TRADE):
        raise Refused("permission_denied", _("Only a trader may set the agent's limits."), status=403)
    if product_type and product_type not in product_types():
        raise BadFields({"product_type": _("It must be one of: %s.") % ", ".join(product_types())})
    if min_price is not None and max_price is not None and min_price >= max_price:
        raise BadFields({"max_price": _("The highest price must be above the lowest.")})
    now = clock.now()
    terms = {"min_price": min_price, "max_price": max_price, "max_quantity": max_quantity}
    limit = NoticeLimit.objects.create(
        agent_id=actor.agent_id,
        product_type=product_type,
        effective_from=now.date() + timedelta(days=1),
        set_at=now,
        set_by_id=actor.user_id,
        **terms,
    )
    audit.record(User.objects.filter(pk=actor.user_id or 0).first(), "notice_limit.set", limit, **terms)
    return limit
