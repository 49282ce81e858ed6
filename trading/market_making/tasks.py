from common.jobs import job
from trading.market_making import reports


@job(every_seconds=600, queue="batch")
def measure_market_makers() -> None:
    reports.measure_due()
