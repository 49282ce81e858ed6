from clearing.end_of_day import run
from common.jobs import job


@job(every_seconds=30, queue="batch")
def end_of_day() -> None:
    run.clear_due()
