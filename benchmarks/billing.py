"""A throwaway instance with months of trades to invoice."""

import resource
from datetime import UTC, date, datetime
from decimal import Decimal
from itertools import islice
from random import Random

from django.db import transaction

from agents.admission import take_over
from agents.models import Agent, Portfolio
from benchmarks.market import START, example_details
from benchmarks.measuring import megabytes, peak_memory_mb, rate
from common import clock
from common.models import Instance
from invoicing.fees import set_fee
from invoicing.monthly_run import issue_month
from products.models import Contract
from trading.models import Trade
from trading.units import MICROSECOND

AGENTS, TRADES = 200, 100_000
MONTHS = [date(2026, month, 1) for month in (8, 9, 10)]
BATCH = 5_000


def open_office() -> None:
    Instance.objects.update(clock_offset_microseconds=(START - datetime.now(UTC)) // MICROSECOND)
    dates = {"valid_from": date(2026, 1, 1), "notified_on": date(2025, 11, 1)}
    for kind, amount in ("participation", "500"), ("trading", "0.0025"), ("otc", "0.002"):
        set_fee(None, kind=kind, segment="futures", family="", amount=Decimal(amount), **dates)


def fill_month(month: date, agents: int, trades: int) -> None:
    """Admit agents until there are that many, and have them trade with each other at random."""
    with transaction.atomic():
        for details in islice(example_details(), Agent.objects.count(), agents):
            take_over(None, details, ["futures"], date(2020, 1, 1))
    delivery = {"first_delivery": date(2026, 12, 1), "last_delivery": date(2026, 12, 31), "volume_mwh": 31}
    terms = {"segment": "futures", "family": "PVB", "tick": Decimal("0.01"), **delivery}
    contract, _created = Contract.objects.get_or_create(venue="mibgas", code="EXAMPLE", defaults=terms)
    portfolios, random = list(Portfolio.objects.values_list("agent", "pk")), Random(month.month)

    def trade(number: int) -> Trade:
        (buyer, buyer_portfolio), (seller, seller_portfolio) = random.sample(portfolios, 2)
        day, quantity = month.replace(day=1 + number * 28 // trades), random.randint(1, 100)
        return Trade(
            reference=f"{month:%m}-{number}",
            contract=contract,
            time=clock.at(day),
            day=day,
            origin=Trade.Origin.OTC if number % 10 == 0 else Trade.Origin.CONTINUOUS,
            imported=True,
            price=Decimal(30),
            quantity=quantity,
            volume_mwh=quantity * contract.volume_mwh,
            buyer_id=buyer,
            seller_id=seller,
            buyer_portfolio_id=buyer_portfolio,
            seller_portfolio_id=seller_portfolio,
        )

    for first in range(0, trades, BATCH):
        Trade.objects.bulk_create(map(trade, range(first, min(first + BATCH, trades))))


def invoice_rate(month: date) -> float:
    """Of the whole run: fees, both documents, storing, audit entries, notices, and starting the PDF processes."""

    def work() -> int:
        issued = len(issue_month(month).issued)
        if issued != Agent.objects.count():
            raise RuntimeError(f"Only {issued} invoices were issued.")
        return issued

    return rate(work)


def memory_notes() -> dict[str, int]:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return {"peak_mb": peak_memory_mb(), "child_peak_mb": megabytes(children.ru_maxrss)}
