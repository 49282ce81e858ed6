"""Monthly runs that finance asks for and a worker carries out."""

from datetime import date, timedelta

from django.db.models import Q
from django.utils.translation import gettext as _

from common import audit, clock
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import User
from invoicing import monthly_run
from invoicing.models import InvoiceRun

State = InvoiceRun.State
ABANDONED_AFTER = timedelta(minutes=1)


@back_office_transaction()
def request_run(user: User | None, month: date) -> InvoiceRun:
    """Asking again while a run is open gives that run."""
    monthly_run.check_can_issue(month)
    run = InvoiceRun.objects.filter(month=month, state__in=[State.WAITING, State.RUNNING]).first()
    if run is None:
        run = InvoiceRun.objects.create(month=month, requested_by=user, requested_at=clock.now())
        audit.record(user, "invoice_run.requested", run)
    return run


def carry_out_requests() -> None:
    now = clock.now()
    abandoned = Q(state=State.RUNNING) & ~Q(touched_at__range=(now - ABANDONED_AFTER, now + ABANDONED_AFTER))
    unattended = InvoiceRun.objects.filter(Q(state=State.WAITING) | abandoned)
    for run in unattended.order_by("pk"):
        if unattended.filter(pk=run.pk).update(state=State.RUNNING, touched_at=clock.now()):
            _carry_out(run)


def _carry_out(run: InvoiceRun) -> None:
    row = InvoiceRun.objects.filter(pk=run.pk)

    def note_progress(done: int, in_all: int) -> None:
        row.update(agents_done=done, agents_in_all=in_all, touched_at=clock.now())

    try:
        outcome = monthly_run.issue_month(run.month, run.requested_by, note_progress)
    except Refused as refusal:
        row.update(state=State.STOPPED, problems=refusal.detail.splitlines())
    except Exception:
        row.update(state=State.STOPPED, problems=[_("An unexpected error stopped the run: see the worker's log.")])
        raise
    else:
        row.update(state=State.DONE, problems=[*map(str, outcome.held_back), *outcome.warnings])
