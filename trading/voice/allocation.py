"""Shares a deal's quantity among its orders, the earliest first, and pairs buyers with sellers (5.3)."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.errors import Refused
from trading.voice.models import ClientOrder


class Leg(NamedTuple):
    buy: ClientOrder
    sell: ClientOrder
    quantity: int


def legs(orders: Sequence[ClientOrder], quantity: int) -> list[Leg]:
    buys, sells = (_shares([each for each in orders if each.side == side], quantity) for side in ("buy", "sell"))
    paired = []
    for buy, wanted in buys.items():
        for sell in sells:
            if part := min(wanted, sells[sell]):
                paired.append(Leg(buy, sell, part))
                wanted -= part
                sells[sell] -= part
    return paired


def most_possible(orders: Sequence[ClientOrder]) -> int:
    return min(sum(each.left for each in orders if each.side == side) for side in ("buy", "sell"))


def _shares(orders: list[ClientOrder], quantity: int) -> dict[ClientOrder, int]:
    if quantity > (total := sum(order.left for order in orders)):
        detail = _("Only %(total)s is left of: %(orders)s (section 5.3).")
        raise Refused("beyond_instructions", detail % {"total": total, "orders": ", ".join(map(str, orders))})
    shares = {}
    for order in sorted(orders, key=lambda order: order.pk):
        shares[order] = share = min(order.left, quantity)
        quantity -= share
        if not share:
            detail = _("Earlier orders take the whole quantity. Leave out %s, or deal more (section 5.3).")
            raise Refused("order_not_needed", detail % order)
        if order.all_or_none and share < order.left:
            detail = _("%(order)s is all or none, and would get %(share)s of %(left)s (section 5.3).")
            raise Refused("beyond_instructions", detail % {"order": order, "share": share, "left": order.left})
    return shares
