"""Previewing and issuing a month's invoices (rule 6.2.4)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.translation import gettext as _

from agents.models import Agent
from common import clock
from common.errors import Refused
from common.models import User
from invoicing import issuing
from invoicing.drafts import Draft
from invoicing.models import BilledSide, Invoice
from invoicing.monthly_fees import MonthlyFees
from invoicing.months import last_day
from invoicing.schedule import Schedule


@dataclass(frozen=True)
class HeldBack:
    agent: Agent
    reason: str

    def __str__(self) -> str:
        text = _("The invoice of %(name)s (%(eic)s) is held back. %(reason)s")
        return text % {"name": self.agent.name, "eic": self.agent.eic, "reason": self.reason}


@dataclass
class Outcome:
    issued: list[Invoice] = field(default_factory=list)
    held_back: list[HeldBack] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Preview:
    drafts: list[Draft]
    warnings: list[str]


def invoices_of(month: date) -> QuerySet[Invoice]:
    return Invoice.objects.filter(kind=Invoice.Kind.MONTHLY, period_start=month.replace(day=1))


def check_can_issue(month: date) -> None:
    if clock.today() <= last_day(month):
        detail = _("%(month)s has not ended, so it cannot be invoiced yet (rule 6.2.4).")
        raise Refused("month_not_ended", detail % {"month": f"{month:%Y-%m}"})
    issuing.Issuer.today()


def preview_month(month: date) -> Preview:
    """What is not yet issued, as it stands now."""
    fees = MonthlyFees(month)
    drafts = [draft for agent in _agents_to_invoice(fees) if (draft := fees.draft_for(agent))]
    return Preview(drafts, _warnings(fees))


def issue_month(
    month: date, user: User | None = None, on_progress: Callable[[int, int], None] | None = None
) -> Outcome:
    """Issue what is not yet issued, each invoice in a transaction of its own. Safe to repeat, race or kill.

    `on_progress` is told how many agents are done, and of how many.
    """
    check_can_issue(month)
    fees, outcome = MonthlyFees(month), Outcome()
    agents = _agents_to_invoice(fees)
    for done, agent in enumerate(agents, start=1):
        agent.refresh_from_db()
        if draft := fees.draft_for(agent):
            if problems := list(draft.buyer.problems()):
                outcome.held_back.append(HeldBack(agent, " ".join(problems)))
            elif invoice := issuing.issue(user, draft, partial(_is_still_due, fees, agent)):
                outcome.issued.append(invoice)
        if on_progress:
            on_progress(done, len(agents))
    outcome.warnings = _warnings(fees)
    return outcome


def _agents_to_invoice(fees: MonthlyFees) -> list[Agent]:
    return list(fees.agents().exclude(pk__in=invoices_of(fees.month).values("agent")))


def _is_still_due(fees: MonthlyFees, agent: Agent) -> bool:
    if not fees.schedule.same_as(Schedule.up_to(fees.end)):
        raise Refused("fees_changed", _("The fees changed while the month was being issued. Issue it again."))
    return not invoices_of(fees.month).filter(agent=agent).exists()


def _warnings(fees: MonthlyFees) -> list[str]:
    warnings = fees.warnings()
    invoiced = invoices_of(fees.month).values("agent")
    unbilled = 0
    for party, is_purchase in ("buyer", True), ("seller", False):
        billed = BilledSide.objects.filter(trade=OuterRef("pk"), is_purchase=is_purchase)
        unbilled += fees.trades().filter(~Exists(billed), **{f"{party}__in": invoiced}).count()
    if unbilled:
        text = _(
            "%(count)d trade side(s) of agents already invoiced are on no invoice: loaded later, or without a fee."
        )
        warnings.append(text % {"count": unbilled})
    return warnings
