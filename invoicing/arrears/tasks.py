from common.jobs import job
from invoicing.arrears import defaulters, penalties, reminders


@job(every_seconds=60, queue="batch")
def pursue_arrears() -> None:
    reminders.send_due()
    penalties.charge_due()
    defaulters.disqualify_due()
