from common.jobs import job
from trading.confirmations import give_up


@job(every_seconds=5)
def confirm_trades() -> None:
    give_up.confirm_due()
