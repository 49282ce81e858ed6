"""The drafts that finance reviews, and the check that what is issued is what it saw."""

import hashlib
from collections.abc import Callable
from dataclasses import astuple
from datetime import date
from decimal import Decimal

from django.db import transaction
from django.db.models import OuterRef, QuerySet, Subquery
from django.utils.translation import gettext as _

from agents.models import Agent
from common.errors import Refused
from common.months import month_before
from invoicing import monthly_run
from invoicing.drafts import Draft
from invoicing.models import Invoice
from invoicing.models.runs import InvoiceRun, PreparedDraft
from invoicing.monthly_fees import MonthlyFees
from invoicing.templatetags.invoicing import figure

PROGRESS_EVERY = 20


def prepare(run: InvoiceRun, on_progress: monthly_run.OnProgress) -> None:
    """Put drafts of all that is not yet issued in the place of the month's earlier ones, and end the run."""
    fees, drafts = MonthlyFees(run.month), []
    agents = monthly_run.agents_to_invoice(fees)
    for done, agent in enumerate(agents, start=1):
        if prepared := _prepare_for(run, fees, agent):
            drafts.append(prepared)
        if done % PROGRESS_EVERY == 0 or done == len(agents):
            on_progress(done, len(agents))
    warnings = monthly_run.warnings_about(fees)
    with transaction.atomic():
        InvoiceRun.objects.filter(pk=run.pk).update(state=InvoiceRun.State.DONE, problems=warnings)
        PreparedDraft.objects.filter(run__month=run.month).delete()
        PreparedDraft.objects.bulk_create(drafts, batch_size=500)


def last_preparation(month: date) -> InvoiceRun | None:
    return InvoiceRun.objects.filter(month=month, step=InvoiceRun.Step.PREPARE, state=InvoiceRun.State.DONE).first()


def drafts_left(month: date) -> QuerySet[PreparedDraft]:
    invoiced = monthly_run.invoices_of(month).values("agent")
    return PreparedDraft.objects.filter(run__month=month).exclude(agent__in=invoiced)


def beside_month_before(month: date) -> QuerySet[PreparedDraft]:
    """Each with `total_before`, which is None if its agent had no invoice for the month before."""
    before = monthly_run.invoices_of(month_before(month)).filter(agent=OuterRef("agent"))
    return drafts_left(month).annotate(total_before=Subquery(before.order_by().values("total")[:1]))


def dropped_out(month: date) -> QuerySet[Invoice]:
    """The invoices of the month before whose agents have neither a draft nor an invoice for this one."""
    before = monthly_run.invoices_of(month_before(month)).exclude(agent__in=drafts_left(month).values("agent"))
    return before.exclude(agent__in=monthly_run.invoices_of(month).values("agent"))


def check_against(preparation: InvoiceRun) -> Callable[[Draft], None]:
    """A check that refuses any draft that is not as it was prepared."""
    rows = preparation.drafts.values_list("agent", "fingerprint", "total")
    seen = {agent_id: (fingerprint, total) for agent_id, fingerprint, total in rows}

    def check(draft: Draft) -> None:
        fingerprint, total = seen.get(draft.agent.pk, ("", None))
        if fingerprint != _fingerprint(draft):
            raise Refused("changed_since_review", _describe_change(total, draft.total))

    return check


def issue_noting_changes(month: date) -> monthly_run.Outcome:
    """Issue the month as it stands, with a warning for each invoice that is not as its draft was."""
    if (preparation := last_preparation(month)) is None:
        return monthly_run.issue_month(month)
    check, changes = check_against(preparation), {}

    def note(draft: Draft) -> None:
        try:
            check(draft)
        except Refused as change:
            changes[draft.agent.pk] = change.detail

    outcome = monthly_run.issue_month(month, check=note)
    outcome.warnings += [f"{each}: {changes[each.agent_id]}" for each in outcome.issued if each.agent_id in changes]
    return outcome


def _prepare_for(run: InvoiceRun, fees: MonthlyFees, agent: Agent) -> PreparedDraft | None:
    try:
        obstacles = fees.obstacles(agent)
        if (draft := fees.draft_for(agent)) is None:
            return PreparedDraft(run=run, agent=agent, problem=" ".join(obstacles)) if obstacles else None
        return PreparedDraft(
            run=run,
            agent=agent,
            lines=[[line.description, f"{line.quantity:f}", f"{line.unit_price:f}"] for line in draft.lines],
            net=draft.net,
            vat=draft.vat,
            total=draft.total,
            problem=" ".join([*obstacles, *draft.buyer.problems()]),
            fingerprint=_fingerprint(draft),
        )
    except Exception as error:
        return PreparedDraft(run=run, agent=agent, problem=monthly_run.reason_to_hold_back(agent, error))


def _fingerprint(draft: Draft) -> str:
    lines = [
        (line.description, line.quantity, line.unit_price, str(line.regime), line.vat_rate, sorted(line.sides))
        for line in draft.lines
    ]
    return hashlib.sha256(repr((astuple(draft.buyer), lines)).encode()).hexdigest()


def _describe_change(reviewed: Decimal | None, now: Decimal) -> str:
    if reviewed is None:
        return _("It was not among the drafts, and comes to %(now)s €.") % {"now": figure(now)}
    if reviewed == now:
        return _("Its total is that of its draft, but the agent's details, the lines or their trades have changed.")
    return _("Its draft came to %(then)s €, and it now comes to %(now)s €.") % {
        "then": figure(reviewed),
        "now": figure(now),
    }
