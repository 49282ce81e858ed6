"""Which of a session's orders and trades one reader is shown, where waivers and deferrals hide some."""

from collections.abc import Iterable
from dataclasses import dataclass

from products.listings import Listing
from trading.disclosure import rules
from trading.engine.records import Order
from trading.engine.session import Session
from trading.engine.tape import Tape


@dataclass(frozen=True)
class Viewer:
    """An agent always sees its own. Staff, who have no agent, see everything."""

    agent_id: int | None
    listing: Listing
    revision: int

    @property
    def sees_all(self) -> bool:
        return self.agent_id is None or not rules.applies(self.listing)

    def orders(self, session: Session, orders: Iterable[Order]) -> Iterable[Order]:
        if self.sees_all:
            return orders
        return [
            order
            for order in orders
            if order.owner == self.agent_id or rules.shows_order(self.listing, session.day, order, self.revision)
        ]

    def tape(self, session: Session) -> Tape:
        if self.sees_all:
            return session.tape
        return Tape(
            trade
            for trade in session.tape.trades
            if self.agent_id in (trade.buyer, trade.seller) or rules.shows_trade(self.listing, trade, self.revision)
        )
