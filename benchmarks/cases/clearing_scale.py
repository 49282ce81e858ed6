"""The end of day for 2,000 agents with a million past trades, against itself on a tenth of both.

The market grows: a tenth trades and is measured, then the rest trade and all are measured. Past trades are cleared
by the end of day itself, and each measured day brings new trades and a new price for every contract.
"""

from collections.abc import Iterator
from datetime import date, time
from decimal import Decimal
from itertools import count, islice
from random import Random
from statistics import median

from django.db import connection, transaction

from agents.admission import take_over
from agents.models import Agent, Portfolio
from benchmarks.market import example_details
from benchmarks.measuring import ROUNDS, Measurement, peak_memory_mb, rate
from clearing.end_of_day import run
from clearing.end_of_day.models import ClearingDay
from clearing.settlement_prices.entering import override
from common import clock, sql
from products.catalogue import Listing, catalogue
from products.contracts import stored_many
from trading.models import Trade

AGENTS, TRADES, SCALE = 200, 100_000, 10
SEGMENT, FIRST_DAY = "futures", date(2026, 10, 1)
PAST_TRADES_A_DAY = 100_000
NEW_TRADES_FOR_EACH_AGENT = 2
COLUMNS = (
    *("reference", "contract_id", "time", "day", "origin", "imported", "price", "quantity", "volume_mwh"),
    *("buyer_id", "buyer_portfolio_id", "seller_id", "seller_portfolio_id"),
)


def measure() -> Measurement:
    market = Market()
    small, large = (market.rate_with(AGENTS * scale, TRADES * scale) for scale in (1, SCALE))
    notes = {"agents": AGENTS * SCALE, "trades": TRADES * SCALE, "positions": market.positions}
    return Measurement(large, small, "positions/s", target=0.7, notes=notes | {"peak_mb": peak_memory_mb()})


class Market:
    def __init__(self) -> None:
        listings = catalogue("mibgas")
        self.days = iter(listings.calendar.open_days(FIRST_DAY, FIRST_DAY.replace(day=30)))
        self.listings = [each for each in listings.listed_on(FIRST_DAY) if each.order_book and each.family == "PVB"]
        self.random, self.serial, self.positions = Random(1), count(), 0

    def rate_with(self, agents: int, trades: int) -> float:
        with transaction.atomic():
            for details in islice(example_details(), Agent.objects.count(), agents):
                take_over(None, details, [SEGMENT], date(2020, 1, 1))
        while (lacking := trades - Trade.objects.count()) > 0:
            self._run_day(min(lacking, PAST_TRADES_A_DAY))
        return median(self._run_day(agents * NEW_TRADES_FOR_EACH_AGENT) for _round in range(ROUNDS))

    def _run_day(self, trades: int) -> float:
        day = next(self.days)
        with clock.held_at(clock.at(day)):
            run.clear_segment(SEGMENT)  # A weekend, which is not measured.
        with clock.held_at(clock.at(day, time(23))):
            with transaction.atomic():
                sql.insert_many(Trade._meta.db_table, COLUMNS, list(self._trades(day, trades)))
            override(None, day, {listing: self._price() for listing in self.listings}, "Benchmark")
            return rate(lambda: self._clear(day))

    def _clear(self, day: date) -> int:
        run.clear_segment(SEGMENT)
        self.positions = ClearingDay.objects.cleared().get(segment=SEGMENT, day=day).open_positions
        return self.positions

    def _price(self) -> Decimal:
        return Decimal(self.random.randint(2800, 3400)) / 100

    def _trades(self, day: date, trades: int) -> Iterator[tuple[object, ...]]:
        contracts, holders = stored_many(self.listings), list(Portfolio.objects.values_list("agent", "pk"))
        when = connection.ops.adapt_datetimefield_value(clock.at(day, time(12))), day.isoformat()
        for number in islice(self.serial, trades):
            listing: Listing = self.random.choice(self.listings)
            buyer, seller = self.random.sample(holders, 2)
            quantity = self.random.randint(1, 100)
            terms = self.random.randint(2800, 3400) * 10, quantity, quantity * listing.volume_mwh
            yield f"past-{number}", contracts[listing.code].pk, *when, "continuous", True, *terms, *buyer, *seller
