"""Bilateral credit: which resting orders an owner may trade with (CIMD OTF section 5.1.1.2.d)."""

from collections.abc import Iterable, Mapping

from trading.engine.records import Order

# For each restricted counterparty, the quantity that the pair may still trade. Zero bars it; others are unrestricted.
Credit = Mapping[int, int]


class Allowance:
    """An owner's credit while one incoming order uses it up."""

    __slots__ = ("_credit", "_passed_over", "_used")

    def __init__(self, credit: Credit) -> None:
        self._credit = credit
        self._used: dict[int, int] = {}
        self._passed_over: set[int] = set()

    def take(self, resting: Order, quantity: int) -> bool:
        """Whether the whole of this trade fits. An iceberg that is passed over shows no further tranche."""
        room = self._credit.get(resting.owner)
        if room is None:
            return True
        used = self._used.get(resting.owner, 0) + quantity
        if used > room or resting.id in self._passed_over:
            self._passed_over.add(resting.id)
            return False
        self._used[resting.owner] = used
        return True


def tradable(orders: Iterable[Order], owner: int, credit: Credit) -> list[tuple[Order, int]]:
    """Those of one side's orders that the owner could take, in turn, each with how much of what it shows."""
    room = dict(credit)
    found = []
    for order in orders:
        quantity = min(order.visible, room.get(order.owner, order.visible))
        if order.owner == owner or quantity <= 0 or (order.type == "aon" and quantity < order.quantity):
            continue
        if order.owner in room:
            room[order.owner] -= quantity
        found.append((order, quantity))
    return found
