from common.jobs import job
from trading.voice import client_orders


@job(every_seconds=600)
def expire_client_orders() -> None:
    client_orders.expire_due()
