"""Issuing a month of 2,000 agents and a million trades, against itself on a tenth of both."""

from benchmarks import billing
from benchmarks.measuring import Measurement

SCALE = 10


def measure() -> Measurement:
    billing.open_office()
    rates = []
    for month, scale in zip(billing.MONTHS, (1, SCALE), strict=False):
        billing.fill_month(month, billing.AGENTS * scale, billing.TRADES * scale)
        rates.append(billing.invoice_rate(month))
    small, large = rates
    notes = {"agents": billing.AGENTS * SCALE, "trades": billing.TRADES * SCALE, **billing.memory_notes()}
    return Measurement(large, small, "invoices/s", target=0.8, notes=notes)
