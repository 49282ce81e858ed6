from agents.applications import visitors
from common.jobs import job


@job(every_seconds=3600)
def forget_unverified_applications() -> None:
    visitors.forget_old_requests()
