"""The price band and the volume filter (CIMD OTF circular, section 5.1.1.2.4). They cost no query."""

from datetime import date

from django.utils.translation import gettext as _

from common.errors import Refused
from common.money import from_milli
from products.catalogue import Catalogue, Listing
from products.instruments.inclusion import require_active
from products.instruments.thresholds import thresholds_on
from trading.engine import commands
from trading.engine.session import Session


def require_acceptable(
    revision: int,
    catalogue: Catalogue,
    listing: Listing,
    day: date,
    command: commands.Place | commands.Modify,
    session: Session | None = None,
) -> None:
    """With the session, a modification that only reduces an order always passes (section 5.1.1.2.3)."""
    require_active(catalogue, listing)
    milli, quantity = command.price, command.quantity
    if session and isinstance(command, commands.Modify):
        order = session.book.orders.get(command.order)
        if order is None or order.owner != command.owner:
            return
        milli, quantity = order.price if milli is None else milli, order.quantity if quantity is None else quantity
        if milli == order.price and quantity <= order.quantity:
            return
    band = thresholds_on(revision, listing, day)
    if milli is not None:
        price = from_milli(milli)
        if band.min_price is not None and price < band.min_price:
            text = _("The price is below the band of %(code)s, which begins at %(end)s (section 5.1.1.2.4).")
            raise Refused("price_too_low", text % {"code": listing.code, "end": band.min_price})
        if band.max_price is not None and price > band.max_price:
            text = _("The price is above the band of %(code)s, which ends at %(end)s (section 5.1.1.2.4).")
            raise Refused("price_too_high", text % {"code": listing.code, "end": band.max_price})
    if quantity is not None:
        facts = {"code": listing.code, "least": band.min_quantity, "most": band.max_quantity, "unit": listing.unit}
        if band.min_quantity is not None and quantity < band.min_quantity:
            text = _("An order in %(code)s is for at least %(least)s %(unit)s (section 5.1.1.2.4).")
            raise Refused("quantity_out_of_range", text % facts)
        if band.max_quantity is not None and quantity > band.max_quantity:
            text = _("An order in %(code)s is for at most %(most)s %(unit)s (section 5.1.1.2.4).")
            raise Refused("quantity_out_of_range", text % facts)
