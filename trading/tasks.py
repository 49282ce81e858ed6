from common.jobs import job
from trading import daily_prices, sessions


@job(every_seconds=1, queue="sessions")
def run_sessions() -> None:
    try:
        sessions.run_due_steps()
    finally:
        daily_prices.publish_due()
