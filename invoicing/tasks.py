from common.jobs import job
from invoicing import run_queue


@job(every_seconds=2)
def issue_requested_months() -> None:
    run_queue.carry_out_requests()
