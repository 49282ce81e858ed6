from common import clock
from common.jobs import job
from common.months import month_before
from invoicing import run_calendar, run_queue


@job(every_seconds=2, queue="batch")
def carry_out_monthly_runs() -> None:
    run_calendar.request_what_is_due()
    for month in {run.month for run in run_queue.carry_out_requests()}:
        run_calendar.watch_deadline(month)


@job(every_seconds=600, queue="batch")
def watch_invoicing_deadline() -> None:
    run_calendar.watch_deadline(month_before(clock.today()))
