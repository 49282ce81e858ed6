"""Between the engine's integers and the rest of the application's types."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

from common.clock import MARKET_ZONE
from trading.engine.records import PRICE_BOUND, Refusal

EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)
MINUTE = 60_000_000


def to_micros(moment: datetime) -> int:
    return (moment - EPOCH) // MICROSECOND


def from_micros(micros: int) -> datetime:
    return (EPOCH + micros * MICROSECOND).astimezone(MARKET_ZONE)


def offered_price(price: Decimal | None, tick: int) -> int | None:
    """A price that an agent gave. One that the engine cannot even hold is refused as the engine would refuse it."""
    if price is None:
        return None
    if price and price.adjusted() > 9:
        return 2 * PRICE_BOUND if price > 0 else -2 * PRICE_BOUND
    if price and price.adjusted() < -3:
        raise Refusal("price_off_tick", tick=tick)
    numerator, denominator = price.as_integer_ratio()
    milli, remainder = divmod(numerator * 1000, denominator)
    if remainder:
        raise Refusal("price_off_tick", tick=tick)
    return milli
