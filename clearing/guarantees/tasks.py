from clearing.guarantees import operations, shortfalls
from common.jobs import job


@job(every_seconds=30)
def watch_guarantees() -> None:
    operations.expire_due()
    shortfalls.review_all()
