from common.jobs import job
from reporting.transparency import quotes, trades


@job(every_seconds=5)
def publish_trades() -> None:
    trades.publish_due()


@job(every_seconds=5)
def publish_quotes() -> None:
    quotes.publish_due()
