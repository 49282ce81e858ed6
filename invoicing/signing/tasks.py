from common.jobs import job
from invoicing.signing import watch


@job(every_seconds=3600, queue="batch")
def watch_signing_certificate() -> None:
    watch.warn()
