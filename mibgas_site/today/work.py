"""The menu's queues, parted into the user's own work and that of colleagues, with the first few items of each."""

from collections.abc import Callable
from datetime import date, datetime, timedelta

from django.utils.timesince import timesince
from django.utils.translation import gettext as _

from agents.applications.models import Application
from agents.authorisations.deadlines import daily_lists
from agents.authorisations.models import ReceivedFile
from common import clock, four_eyes, outbox
from common.models import User
from common.roles import StaffRole
from common.staff_menu import JOBS, Job, Menu
from common.templatetags.figures import figure
from invoicing.models import Invoice
from invoicing.payments.balances import with_balance
from invoicing.queries import claims as invoice_claims
from mibgas_site.panels import ROWS_SHOWN, Panel, Row, euros, joined, list_of, page_of, when
from reporting.remit_register.models import OUTSTANDING, RemitDay
from reporting.surveillance import queue as surveillance
from trading.error_trades.models import PriceReview
from trading.models import Claim

DUE_SOON = timedelta(days=7)
# Every other job is that of market operations.
ROLE_OF_JOB = {
    **{JOBS[name]: StaffRole.ADMISSIONS for name in ("register", "applications", "access")},
    **{job: StaffRole.FINANCE for job in JOBS.values() if job.area == "finance"},
    JOBS["guarantees"]: StaffRole.FINANCE,
    JOBS["surveillance"]: StaffRole.SUPERVISION,
}


def work_of(user: User, menu: Menu) -> tuple[list[Panel], list[Row]]:
    """The user's own queues, and the others that it may read."""
    roles = set(user.groups.values_list("name", flat=True))
    own, counted, others = [], [], []
    for job, pages in menu.pages.items():
        for page in (page for page in pages if page.waiting):
            total = Row(page.title, page.link, _("%(count)s waiting") % {"count": figure(page.waiting)})
            if not _is_own(job, user, roles):
                others.append(total)
            elif page.url_name in FIRST_ITEMS and (rows := FIRST_ITEMS[page.url_name]()):
                own.append(Panel(page.title, rows, page.link, page.waiting))
            else:
                counted.append(total)
    own.sort(key=lambda panel: not any(row.urgent for row in panel.rows))
    if user.has_perm("invoicing.issue_invoice") and (due := _invoices_due()).rows:
        own.append(due)
    if counted:
        own.append(Panel(_("Also waiting") if own else _("Waiting"), counted))
    return own, others


def _is_own(job: Job, user: User, roles: set[str]) -> bool:
    if job == JOBS["approvals"]:
        return any(four_eyes.may_decide(user, each) for each in four_eyes.waiting().exclude(proposed_by=user))
    return user.is_superuser or ROLE_OF_JOB.get(job, StaffRole.OPERATIONS) in roles


def _waited(since: datetime) -> str:
    return _("Waiting for %(time)s") % {"time": timesince(since, clock.now(), depth=1)}


def _approvals() -> list[Row]:
    first = four_eyes.waiting().select_related("proposed_by").order_by("pk")[:ROWS_SHOWN]
    return [Row(joined(each.summary, each.proposed_by), page_of(each), _waited(each.proposed_at)) for each in first]


def _applications() -> list[Row]:
    waiting = Application.objects.filter(status=Application.Status.OPEN, awaits_applicant=False)
    first = waiting.select_related("agent").order_by("opened_at")[:ROWS_SHOWN]
    return [Row(each.agent.name, page_of(each), _waited(each.opened_at)) for each in first]


def _claims() -> list[Row]:
    """Rule 4.7 sets no time for the answer, only "as soon as possible", so a claim shows how long it has waited."""
    first = Claim.objects.open().select_related("agent", "contract").order_by("filed_at")[:ROWS_SHOWN]
    return [
        Row(joined(each, each.agent.name, each.contract), page_of(each), _waited(each.filed_at), bool(each.contract))
        for each in first
    ]


def _error_trades() -> list[Row]:
    def left(review: PriceReview) -> str:
        if not review.seconds_left:
            return _("Overdue since %(time)s") % {"time": when(review.deadline)}
        return _("%(time)s left") % {"time": timesince(clock.now(), review.deadline)}

    first = PriceReview.objects.open().select_related("trade").order_by("trade__time")[:ROWS_SHOWN]
    return [Row(str(each), page_of(each), left(each), urgent=True) for each in first]


def _missing_lists() -> list[Row]:
    link = list_of(ReceivedFile)
    return [
        Row(joined(each.kind.label, each.scope), link, _("Not come, due %(time)s") % {"time": when(each.due_at)}, True)
        for each in daily_lists()
        if each.needs_warning and each.due_at
    ]


def _failed_deliveries() -> list[Row]:
    first = outbox.waiting().exclude(last_error="").defer("body").order_by("pk")[:ROWS_SHOWN]
    return [
        Row(joined(each.destination, each.subject), page_of(each), _("Failed attempts: %d") % each.attempts, True)
        for each in first
    ]


def _remit_reports() -> list[Row]:
    first = RemitDay.objects.in_state(*OUTSTANDING).order_by("due_on")[:ROWS_SHOWN]
    return [Row(str(each), page_of(each), _due(each.due_on), each.due_on <= clock.today()) for each in first]


def _surveillance_alerts() -> list[Row]:
    first = surveillance.waiting().select_related("agent", "contract").order_by("raised_at")[:ROWS_SHOWN]
    return [
        Row(joined(each.get_detector_display(), each.contract, each.agent.name), page_of(each), _waited(each.raised_at))
        for each in first
    ]


def _invoice_claims() -> list[Row]:
    first = invoice_claims.waiting().select_related("agent", "invoice").order_by("made_at")[:ROWS_SHOWN]
    return [Row(joined(each.invoice, each.agent.name), page_of(each), _waited(each.made_at)) for each in first]


def _invoices_due() -> Panel:
    today = clock.today()
    due = with_balance(Invoice.objects.filter(due_date__lte=today + DUE_SOON)).filter(outstanding__gt=0)
    rows = [
        Row(
            joined(each.number, each.agent.name, euros(each.outstanding)),
            page_of(each),
            _due(each.due_date),
            each.due_date < today,
        )
        for each in due.select_related("agent").order_by("due_date", "pk")[:ROWS_SHOWN]
    ]
    return Panel(_("Invoices due"), rows, list_of(Invoice), due.count() if len(rows) == ROWS_SHOWN else len(rows))


def _due(day: date) -> str:
    return (_("Overdue since %(time)s") if day < clock.today() else _("Due %(time)s")) % {"time": when(day)}


# By the route of the menu's page. A queue that is not here shows its count alone.
FIRST_ITEMS: dict[str, Callable[[], list[Row]]] = {
    "admin:common_approval_changelist": _approvals,
    "admin:agents_application_changelist": _applications,
    "admin:trading_claim_changelist": _claims,
    "admin:trading_pricereview_changelist": _error_trades,
    "admin:agents_receivedfile_changelist": _missing_lists,
    "admin:common_outboxmessage_changelist": _failed_deliveries,
    "admin:reporting_remitday_changelist": _remit_reports,
    "admin:reporting_surveillancealert_changelist": _surveillance_alerts,
    "admin:invoicing_invoiceclaim_changelist": _invoice_claims,
}
