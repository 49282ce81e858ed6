"""What the calendar sets off: drafts, automatic issue, and warnings of the fifteenth working day (rule 6.2.4)."""

from datetime import date

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from agents.models import Agent
from common import alerts, audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import Alert, User
from common.months import last_day, month_before
from common.roles import StaffRole
from invoicing import monthly_run, review, run_queue
from invoicing.models.runs import AutomaticIssue, InvoiceRun
from invoicing.monthly_fees import MonthlyFees
from products.calendars import working_calendar

LAST_WORKING_DAY = 15
WARNING_DAYS = (10, 13, LAST_WORKING_DAY)


def working_day_after(month: date, number: int) -> date:
    return working_calendar().add_open_days(last_day(month), number)


def deadline(month: date) -> date:
    return working_day_after(month, LAST_WORKING_DAY)


def automatic_day() -> int | None:
    return AutomaticIssue.objects.values_list("working_day", flat=True).first()


@back_office_transaction()
def set_automatic_day(user: User | None, working_day: int | None) -> None:
    """None leaves each month to finance."""
    if working_day is None:
        AutomaticIssue.objects.all().delete()
    elif 1 <= working_day <= LAST_WORKING_DAY:
        AutomaticIssue(working_day=working_day).save()
    else:
        raise Refused("bad_working_day", _("Invoices are issued within the first fifteen working days (rule 6.2.4)."))
    audit.record(user, "invoice_run.automatic_set", working_day=working_day)


def request_what_is_due() -> None:
    today = clock.today()
    month = month_before(today)
    if today < working_day_after(month, 1) or run_queue.open_run(month):
        return
    # Drafts made while the month was still running do not count.
    runs = InvoiceRun.objects.filter(month=month, requested_at__gte=clock.at(today.replace(day=1)))
    if not runs.exists():
        run_queue.request_drafts(None, month)
    elif (day := automatic_day()) and today >= working_day_after(month, day) and working_calendar().is_open(today):
        issues = runs.filter(step=InvoiceRun.Step.ISSUE)
        tried_today = issues.filter(requested_at__gte=clock.at(today)).exists()
        if not issues.exists() or (not tried_today and review.drafts_left(month).exists()):
            run_queue.request_automatic_issue(month)


def watch_deadline(month: date) -> None:
    """Warn finance while an invoice is still to be issued, and take the month's warnings down once none is."""
    today, prefix = clock.today(), f"invoicing:{month:%Y-%m}:"
    standing = set(Alert.objects.filter(key__startswith=prefix, settled_at=None).values_list("key", flat=True))
    stage = sum(today >= working_day_after(month, day) for day in WARNING_DAYS) + (today > deadline(month))
    if not (stage or standing):
        return
    fees = MonthlyFees(month)
    if any(_owes(fees, agent) for agent in monthly_run.agents_to_invoice(fees)):
        key = f"{prefix}deadline:{stage}"
        standing = {each for each in standing if ":deadline:" in each} - {key}
        if stage:
            _warn(month, key)
    for key in standing:
        alerts.settle(key)


def _owes(fees: MonthlyFees, agent: Agent) -> bool:
    try:
        return bool(fees.obstacles(agent) or fees.draft_for(agent))
    except Refused:
        return True


def _warn(month: date, key: str) -> None:
    if clock.today() > deadline(month):
        text = gettext_noop("Invoices for %(month)s are late: they had to be issued by %(day)s (rule 6.2.4).")
    else:
        text = gettext_noop("Invoices for %(month)s are still to be issued. The last day is %(day)s (rule 6.2.4).")
    link = run_queue.page_of(month)
    alerts.alert(StaffRole.FINANCE, key, text, link=link, month=f"{month:%Y-%m}", day=deadline(month))
