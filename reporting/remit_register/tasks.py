from common.jobs import job
from reporting.remit_register import watch, writing


@job(every_seconds=30, queue="batch")
def write_remit_files() -> None:
    writing.write_due()


# On another queue, so that it also speaks when the batch worker is down.
@job(every_seconds=120)
def watch_remit_register() -> None:
    writing.enter(writing.days_not_entered())
    watch.raise_alerts()
