from common.jobs import job
from reporting.subscriptions import mailing


@job(every_seconds=60)
def mail_daily_reports() -> None:
    mailing.mail_due()
