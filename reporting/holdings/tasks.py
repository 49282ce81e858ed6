from common.jobs import job
from reporting.holdings import weekly


@job(every_seconds=300, queue="batch")
def publish_weekly_positions() -> None:
    weekly.publish_due()
