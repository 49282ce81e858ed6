from clearing.position_reports import daily, limits, reductions
from common.jobs import job


@job(every_seconds=60, queue="batch")
def report_positions() -> None:
    daily.report_due()


@job(every_seconds=30)
def watch_position_limits() -> None:
    limits.watch()
    reductions.follow_requests()
