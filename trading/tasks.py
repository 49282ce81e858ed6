from common.jobs import job
from trading import daily_prices, sessions
from trading.otc import closing


@job(every_seconds=1, queue="sessions")
def run_sessions() -> None:
    try:
        sessions.run_due_steps()
    finally:
        daily_prices.publish_due()


@job(every_seconds=1)
def close_otc_registration() -> None:
    closing.close_due()
