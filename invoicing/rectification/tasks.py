from common.jobs import job
from invoicing.rectification import proposals


@job(every_seconds=60, queue="batch")
def propose_corrections() -> None:
    proposals.find_all()
