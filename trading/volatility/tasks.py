from common.jobs import job
from trading.volatility import moves


@job(every_seconds=20)
def watch_price_moves() -> None:
    moves.find_moves()
