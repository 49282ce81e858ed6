from common.jobs import job
from trading.future_orders import entering


@job(every_seconds=600)
def refuse_orders_for_missed_auctions() -> None:
    entering.refuse_missed()
