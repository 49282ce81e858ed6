from agents.certificates import expiry
from common.jobs import job


@job(every_seconds=3600)
def warn_of_expiring_certificates() -> None:
    expiry.warn_holders()
