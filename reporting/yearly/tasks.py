from common.jobs import job
from reporting.yearly import prepare


@job(every_seconds=60, queue="batch")
def prepare_yearly_files() -> None:
    prepare.prepare_due()
