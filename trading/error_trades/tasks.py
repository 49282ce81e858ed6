from common.jobs import job
from trading.error_trades import reviews, unsettled  # noqa: F401  (a worker needs the transport that it registers)


@job(every_seconds=30)
def warn_of_error_trade_deadlines() -> None:
    reviews.warn_of_deadlines()
