from decimal import Decimal
from typing import Any, NamedTuple

from django.dispatch import Signal

from products.listings import Listing

# Sent, inside the transaction that makes the change, when agents may have lost the right to some orders.
# Arguments: `agent_ids`, `user_id`.
standing_changed = Signal()

# Asks the layers above for an agent's open orders. Argument: `agent_id`. A receiver returns `RestingOrder`s.
resting_orders_wanted = Signal()


class RestingOrder(NamedTuple):
    ref: str
    listing: Listing
    side: str
    quantity: int
    price: Decimal | None


def resting_orders_of(agent_id: int) -> list[RestingOrder]:
    answers: list[tuple[Any, Any]] = resting_orders_wanted.send(None, agent_id=agent_id)
    return [order for _receiver, orders in answers for order in orders]
