from clearing.notifications import sending
from common.jobs import job


# No oftener, so that a gas day stays within the 999 versions that Edig@s allows.
@job(every_seconds=300, queue="batch")
def notify_technical_managers() -> None:
    sending.notify_due()
