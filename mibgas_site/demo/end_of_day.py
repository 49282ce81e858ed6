"""Clears the demo's past days, on made-up index prices where no real ones were imported."""

from datetime import datetime, timedelta
from decimal import Decimal

from clearing.end_of_day import rates, run
from common import clock
from mibgas_site.demo.history import first_day
from trading.models import IndexPrice

# So that the running demo is not held either.
DAYS_AHEAD = 400
USUAL_INDEX = Decimal("31")


def seed(start: datetime) -> None:
    first = first_day(start)
    days = [first + timedelta(days=count) for count in range((start.date() - first).days + DAYS_AHEAD)]
    examples = [
        IndexPrice(index=name, day=day, price=USUAL_INDEX + Decimal(day.toordinal() % 11 - 5) / 10, source="Example")
        for name in rates.names_in_use()
        for day in days
    ]
    IndexPrice.objects.filter(index__in=rates.names_in_use(), day__gte=first, price=None).delete()
    IndexPrice.objects.bulk_create(examples, ignore_conflicts=True)
    with clock.held_at(start):
        run.clear_due()
