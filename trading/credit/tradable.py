"""What the book tells a participant about its credit: enough to trade on, and no figure of anyone's limit."""

from collections.abc import Iterable, Iterator
from datetime import date

from products.listings import Listing
from trading.credit.exposure import as_quantities, free_mwh
from trading.engine.credit import tradable
from trading.engine.records import Order


class CreditView:
    """One participant's, for one answer about these listings. If none is bilateral it costs no query."""

    def __init__(self, agent_id: int | None, today: date, listings: Iterable[Listing]) -> None:
        self.agent_id = agent_id
        self.free = free_mwh(agent_id, today) if agent_id and any(each.bilateral for each in listings) else {}

    def takeable(self, side: Iterable[Order], listing: Listing) -> Iterator[Order]:
        restrictions = self.restrictions(side, listing)
        return (order for order in side if order.owner != self.agent_id and restrictions.get(order.id) != 0)

    def restrictions(self, side: Iterable[Order], listing: Listing) -> dict[int, int]:
        """Of others' orders that credit keeps it from taking in full: what it can take, by the order's id."""
        if not listing.bilateral or self.agent_id is None or not self.free:
            return {}
        limited = [order for order in side if order.owner in self.free]
        if not limited:
            return {}
        room = as_quantities(self.free, listing)
        possible = {order.id: quantity for order, quantity in tradable(limited, self.agent_id, room)}
        return {
            order.id: _blurred(quantity, listing)
            for order in limited
            if (quantity := possible.get(order.id, 0)) < order.visible
        }


def _blurred(quantity: int, listing: Listing) -> int:
    """Down to 1, 2, 5, 10, 20, 50… steps, because the exact figure is what is left of somebody's limit."""
    steps = quantity // listing.quantity_step
    magnitude = 10 ** (len(str(steps)) - 1)
    rounded = max(digit for digit in (0, 1, 2, 5) if digit * magnitude <= steps) * magnitude * listing.quantity_step
    return max(rounded, listing.min_quantity) if quantity >= listing.min_quantity else 0
