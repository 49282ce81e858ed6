from decimal import Decimal

from common.money import to_milli


def is_far(price: int, reference: int, percent: Decimal, amount: Decimal) -> bool:
    """Both must be reached: a spread's price is near zero, where a tick is a great percentage."""
    distance = abs(price - reference)
    return distance > 0 and distance >= to_milli(amount) and 100 * distance >= percent * abs(reference)
