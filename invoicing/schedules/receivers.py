from datetime import date
from decimal import Decimal
from typing import Any

from django.dispatch import receiver

from invoicing.schedule import Schedule
from products.listings import Listing
from trading.signals import fee_rates_wanted


@receiver(fee_rates_wanted)
def trading_fee_rates(listings: list[Listing], day: date, **_signal: Any) -> dict[str, Decimal]:
    schedule = Schedule.up_to(day)
    fees = {each.code: schedule.for_trade(each.segment, each.family, day, is_otc=False) for each in listings}
    return {code: fee.amount for code, fee in fees.items() if fee}
