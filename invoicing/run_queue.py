"""Monthly runs that finance or the calendar asks for, and a worker carries out."""

from contextlib import suppress
from datetime import date, timedelta

from django.db import Error as DatabaseError
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common import alerts, audit, clock, outages
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from common.roles import StaffRole
from invoicing import monthly_run, review
from invoicing.models import InvoiceRun

State, Step = InvoiceRun.State, InvoiceRun.Step
ABANDONED_AFTER = timedelta(minutes=1)


@back_office_transaction()
def request_drafts(user: User | None, month: date) -> InvoiceRun:
    return _request(user, month, Step.PREPARE)


@back_office_transaction()
def request_issue(user: User | None, month: date, reviewed_id: int | None) -> InvoiceRun:
    """Issue the drafts of the preparation that the user has seen."""
    monthly_run.check_can_issue(month)
    reviewed = review.last_preparation(month)
    if reviewed is None or reviewed.pk != reviewed_id:
        raise Refused("not_reviewed", _("These are not the month's latest drafts. Review those, and then issue them."))
    return _request(user, month, Step.ISSUE, reviewed)


@back_office_transaction()
def request_automatic_issue(month: date) -> InvoiceRun:
    return _request(None, month, Step.ISSUE)


def open_run(month: date) -> InvoiceRun | None:
    return InvoiceRun.objects.filter(month=month, state__in=[State.WAITING, State.RUNNING]).first()


def page_of(month: date) -> str:
    return f"{reverse('admin:invoicing_month')}?month={month:%Y-%m}"


def carry_out_requests() -> list[InvoiceRun]:
    """Returns the runs that it took on."""
    taken: list[InvoiceRun] = []
    while True:
        now = clock.now()
        abandoned = Q(state=State.RUNNING) & ~Q(touched_at__range=(now - ABANDONED_AFTER, now + ABANDONED_AFTER))
        unattended = InvoiceRun.objects.filter(Q(state=State.WAITING) | abandoned)
        if (run := unattended.order_by("pk").first()) is None:
            return taken
        if unattended.filter(pk=run.pk).update(state=State.RUNNING, touched_at=now):
            _carry_out(run)
            taken.append(run)


def _request(user: User | None, month: date, step: str, reviewed: InvoiceRun | None = None) -> InvoiceRun:
    """Asking again while a run is open gives that run."""
    if run := open_run(month):
        if user and run.step != step:
            raise Refused("run_is_open", _("A worker is busy with this month. Try again when it has finished."))
        return run
    run = InvoiceRun.objects.create(
        month=month, step=step, reviewed=reviewed, requested_by=user, requested_at=clock.now()
    )
    if user or step == Step.ISSUE:
        audit.record(user, "invoice_run.requested", run, step=step)
    return run


def _carry_out(run: InvoiceRun) -> None:
    row = InvoiceRun.objects.filter(pk=run.pk)

    def note_progress(done: int, in_all: int) -> None:
        if done != run.agents_done:
            run.agents_done = done
            row.update(agents_done=done, agents_in_all=in_all, touched_at=clock.now())

    try:
        if run.step == Step.PREPARE:
            review.prepare(run, note_progress)
        else:
            _issue(run, note_progress)
    except Refused as refusal:
        _stop(run, refusal.detail.splitlines())
    except Exception as error:
        if outages.is_outage(error):
            _pause(run)
        else:
            _stop(run, [_("An unexpected error stopped the run: see the worker's log.")])
        raise
    alerts.settle(_pause_key(run))


def _issue(run: InvoiceRun, on_progress: monthly_run.OnProgress) -> None:
    check = review.check_against(run.reviewed) if run.reviewed else None
    outcome = monthly_run.issue_month(run.month, run.requested_by, on_progress, check)
    problems = list(map(str, outcome.held_back))
    held_back = [each.agent.pk for each in outcome.held_back]
    text = _("%(name)s had a draft, but now owes nothing.")
    gone = review.drafts_left(run.month).exclude(agent__in=held_back)
    problems += [text % {"name": name} for name in gone.values_list("agent__name", flat=True)]
    with back_office_transaction():
        InvoiceRun.objects.filter(pk=run.pk).update(state=State.DONE, problems=problems)
        # What is left is shown as it now stands, ready for another review.
        _request(None, run.month, Step.PREPARE)
        if held_back:
            _alert(run, gettext_noop("%(count)s invoice(s) for %(month)s are held back."), count=len(held_back))


def _stop(run: InvoiceRun, problems: list[str]) -> None:
    InvoiceRun.objects.filter(pk=run.pk).update(state=State.STOPPED, problems=problems)
    _alert(run, gettext_noop("The monthly run for %(month)s stopped. %(cause)s"), cause=" ".join(problems))


def _pause(run: InvoiceRun) -> None:
    """It stays open, and is taken up again as an abandoned run is. The warning may meet the same outage."""
    text = gettext_noop(
        "The monthly run for %(month)s is waiting, because the disk is full or the database failed. "
        "It will go on by itself."
    )
    with suppress(DatabaseError):
        alerts.alert(StaffRole.FINANCE, _pause_key(run), text, link=page_of(run.month), month=str(run))


def _pause_key(run: InvoiceRun) -> str:
    return f"invoicing:{run.month:%Y-%m}:paused:{run.pk}"


def _alert(run: InvoiceRun, template: str, **facts: object) -> None:
    key = f"invoicing:{run.month:%Y-%m}:run:{run.pk}"
    alerts.alert(StaffRole.FINANCE, key, template, link=page_of(run.month), month=str(run), **facts)
