from clearing.spot_settlement import statements
from common.jobs import job


@job(every_seconds=600, queue="batch")
def issue_cash_statements() -> None:
    statements.close_due_periods()
