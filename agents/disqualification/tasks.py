from agents.disqualification import operations
from common.jobs import job


@job(every_seconds=60)
def begin_and_end_disqualifications() -> None:
    operations.follow_the_calendar()
