"""The delivery settlement value (OMIP's terms, clause 20; MIBGAS's annex, products 2 and 4)."""

from clearing.ledger.records import Delivery, Rates

IMBALANCE_TARIFF = "imbalance tariff"


def missing_rate(delivery: Delivery, rates: Rates) -> str | None:
    """The name of the index, or `IMBALANCE_TARIFF`, without which a delivery cannot be valued."""
    if not delivery.quantity:
        return None
    index = delivery.contract.index
    if index and (index, delivery.gas_day) not in rates.indices:
        return index
    if _at_tariff(delivery, rates) and delivery.gas_day not in rates.imbalance_tariffs:
        return IMBALANCE_TARIFF
    return None


def valued(delivery: Delivery, rates: Rates) -> Delivery:
    """The delivery with its value, or as it is while a rate is missing."""
    if missing_rate(delivery, rates):
        return delivery
    holder, contract, gas_day, quantity, cost, _value, _imbalance, correction = delivery
    agreed = -cost
    if quantity and contract.index:
        agreed -= quantity * rates.indices[contract.index, gas_day]
    value = -quantity * rates.imbalance_tariffs[gas_day] if quantity and _at_tariff(delivery, rates) else agreed
    return Delivery(holder, contract, gas_day, quantity, cost, value, value - agreed, correction)


def _at_tariff(delivery: Delivery, rates: Rates) -> bool:
    return delivery.contract.imbalance_tariff and rates.lost_standing(delivery.holder, delivery.gas_day)
