"""What an agent may ask of order entry, whichever door it comes through."""

from dataclasses import dataclass
from decimal import Decimal

from trading.engine import commands
from trading.units import offered_price


@dataclass(frozen=True, slots=True)
class OrderRequest:
    ref: str
    product: str
    side: str
    quantity: int
    price: Decimal | None = None
    type: str = "limit"
    # A name, or the last day as YYYY-MM-DD.
    validity: str = "session"
    peak: int | None = None
    step: Decimal | None = None
    # The id that the anonymous book shows for an all-or-none order.
    target: int | None = None
    portfolio: str | None = None
    confirm: bool = False
    min_quantity: int | None = None
    # The code of the registered algorithm that generated the order.
    algorithm: str = ""

    def command(self, order_id: int, owner: int, portfolio_id: int, tick: int) -> commands.Place:
        if self.side not in ("buy", "sell"):
            raise ValueError(f"{self.side!r} is not a side")
        return commands.Place(
            order_id,
            owner,
            self.ref,
            self.side == "buy",
            self.quantity,
            offered_price(self.price, tick),
            self.type,
            self.validity,
            self.peak,
            offered_price(self.step, tick),
            self.target,
            portfolio_id,
            min_quantity=self.min_quantity,
            algorithm=self.algorithm,
        )


@dataclass(frozen=True, slots=True)
class Modification:
    """What is left out stays as it is. `quantity` is the new open quantity."""

    quantity: int | None = None
    price: Decimal | None = None
    peak: int | None = None
    step: Decimal | None = None
    confirm: bool = False

    def command(self, order_id: int, owner: int, tick: int) -> commands.Modify:
        price, step = offered_price(self.price, tick), offered_price(self.step, tick)
        return commands.Modify(order_id, owner, self.quantity, price, self.peak, step)
