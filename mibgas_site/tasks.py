import random

from django.conf import settings

from common import clock
from common.instance import is_test
from common.jobs import job
from mibgas_site import health
from mibgas_site.demo import cast, example_limits, real_results, traders


@job(every_seconds=2, queue="sessions")
def sessions_heartbeat() -> None:
    health.note_heartbeat("sessions")


@job(every_seconds=2)
def office_heartbeat() -> None:
    health.note_heartbeat("office")


@job(every_seconds=2, queue="batch")
def batch_heartbeat() -> None:
    health.note_heartbeat("batch")


@job(every_seconds=3)
def simulate_traders() -> None:
    if settings.DEMO == "trading" and is_test():
        prices = real_results.fair_prices(clock.today(), clock.today())
        traders.take_a_turn(traders.Traders(cast.simulated_agent_ids(), prices, random.Random()))


@job(every_seconds=30)
def load_example_limits() -> None:
    if settings.DEMO == "trading" and is_test():
        example_limits.load_due()
