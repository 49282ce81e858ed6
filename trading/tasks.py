from common.jobs import job
from trading import daily_prices, missing_limits, sessions
from trading.feed import collector
from trading.otc import closing
from trading.recordings import retention


@job(every_seconds=5)
def collect_feed() -> None:
    """Readers collect for themselves. This spares the first of them a backlog."""
    collector.collect_backlog()


@job(every_seconds=3600)
def destroy_old_recordings() -> None:
    retention.destroy_due()


@job(every_seconds=1, queue="sessions")
def run_sessions() -> None:
    try:
        sessions.run_due_steps()
    finally:
        daily_prices.publish_due()


@job(every_seconds=1)
def close_otc_registration() -> None:
    closing.close_due()


@job(every_seconds=60)
def warn_of_missing_limits() -> None:
    missing_limits.warn()
