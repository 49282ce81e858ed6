from common.jobs import job
from reporting.surveillance import examination


@job(every_seconds=60, queue="batch")
def examine_sessions() -> None:
    examination.examine_due()
