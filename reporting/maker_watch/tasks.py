from common.jobs import job
from reporting.maker_watch import watch


@job(every_seconds=3600, queue="batch")
def watch_for_makers() -> None:
    watch.watch_due()
