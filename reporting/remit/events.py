"""What a report tells, before it is XML. Prices are thousandths of a euro; times are in ISO 8601."""

from msgspec import Struct

from trading.engine.records import Order


class Entrant(Struct, frozen=True, gc=False):
    """What an order keeps from its entry, and the engine does not carry."""

    user: int | None = None
    representative: int | None = None
    algorithm: str = ""
    min_quantity: int | None = None


class OrderEvent(Struct, gc=False):
    contract: int
    time: str
    order: Order
    entrant: Entrant
    user: int | None
    action: str
    status: str
    quantity: int
    hidden: int = 0


class TradeSide(Struct, gc=False):
    agent: int
    order: int | None = None
    entrant: Entrant = Entrant()


class TradeEvent(Struct, gc=False):
    contract: int
    time: str
    reference: str
    origin: str
    price: int
    quantity: int
    buy: TradeSide
    sell: TradeSide
    action: str = "N"
    aggressor: int | None = None
    # When the deal was made, if `time` is that of a later cancellation or correction.
    executed: str = ""
    replaces: str = ""
    brokered: bool = False
    imported: bool = False
