from common.jobs import job
from reporting.extractions import making


@job(every_seconds=10, queue="batch")
def make_extractions() -> None:
    making.make_due()
