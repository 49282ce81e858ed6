"""Named roundings and conversions. Prices are €/MWh with three decimals; the engine holds them as thousandths."""

from decimal import ROUND_HALF_UP, Decimal

CENT = Decimal("0.01")
PRICE_PLACES = 3


def round_half_up_to_cent(amount: Decimal) -> Decimal:
    return amount.quantize(CENT, rounding=ROUND_HALF_UP)


def to_milli(price: Decimal) -> int:
    scaled = price.scaleb(PRICE_PLACES)
    milli = int(scaled)
    if milli != scaled:
        raise ValueError(f"{price} has more than {PRICE_PLACES} decimals")
    return milli


def from_milli(milli: int) -> Decimal:
    return Decimal(milli).scaleb(-PRICE_PLACES)


def shown_price(price: Decimal, tick: Decimal) -> Decimal:
    """The same price with the decimals of the tick, at least two, and more only where it needs them."""
    if tick % CENT == 0 and price % CENT == 0:
        return price.quantize(CENT)
    return price.quantize(Decimal(1).scaleb(-PRICE_PLACES))
