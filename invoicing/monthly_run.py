"""Previewing and issuing a month's invoices (rule 6.2.4)."""

import logging
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from django.db import DatabaseError
from django.db.models import Count, Exists, Max, OuterRef, QuerySet
from django.utils.translation import gettext as _

from agents.models import Agent
from common import clock, outages
from common.errors import Refused
from common.models import User
from common.months import last_day
from common.pdf import PdfPool
from invoicing import issuing, numbering
from invoicing.drafts import Draft
from invoicing.models import BilledSide, Invoice
from invoicing.monthly_fees import MonthlyFees
from invoicing.parties import Party
from invoicing.schedule import Schedule

logger = logging.getLogger(__name__)

# For fewer, starting the pool's processes costs more than they save.
POOL_FROM_AGENTS = 20

# Is told how many agents are done, and of how many.
OnProgress = Callable[[int, int], None]
_Basis = tuple[object, ...]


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


def agents_to_invoice(fees: MonthlyFees) -> list[Agent]:
    return list(fees.agents().exclude(pk__in=invoices_of(fees.month).values("agent")))


def preview_month(month: date) -> Preview:
    """What is not yet issued, as it stands now."""
    fees = MonthlyFees(month)
    drafts = [draft for agent in agents_to_invoice(fees) if (draft := fees.draft_for(agent))]
    return Preview(drafts, warnings_about(fees))


def issue_month(
    month: date,
    user: User | None = None,
    on_progress: OnProgress | None = None,
    check: Callable[[Draft], None] | None = None,
) -> Outcome:
    """Issue what is not yet issued, each invoice in a transaction of its own. Safe to repeat, race or kill.

    `check` holds a draft back by refusing it.
    """
    check_can_issue(month)
    fees = MonthlyFees(month)
    agents = agents_to_invoice(fees)
    with PdfPool() if len(agents) >= POOL_FROM_AGENTS else nullcontext() as pool:
        run = _Run(fees, user, check, pool, deque(agents))
        while run.waiting or run.ahead:
            run.step()
            if on_progress:
                on_progress(len(agents) - len(run.waiting) - len(run.ahead), len(agents))
    run.outcome.warnings = warnings_about(fees)
    return run.outcome


def reason_to_hold_back(agent: Agent, error: Exception) -> str:
    """Raises `error` again if it is no fault of this one invoice."""
    if isinstance(error, DatabaseError) or outages.is_outage(error):
        raise error
    if isinstance(error, Refused):
        return error.detail
    logger.error("The invoice of %s could not be made.", agent.eic, exc_info=error)
    return _("An unexpected error kept it from being made: see the log.")


@dataclass
class _Run:
    """Keeps the pool busy by making documents a few invoices ahead, for the numbers that they should get."""

    fees: MonthlyFees
    user: User | None
    check: Callable[[Draft], None] | None
    pool: PdfPool | None
    waiting: deque[Agent]
    ahead: deque[tuple[issuing.Documents, _Basis]] = field(default_factory=deque)
    outcome: Outcome = field(default_factory=Outcome)

    def step(self) -> None:
        if self.waiting and len(self.ahead) < (2 * self.pool.size if self.pool else 1):
            self._draft(self.waiting.popleft())
        else:
            self._commit(*self.ahead.popleft())

    def _draft(self, agent: Agent) -> None:
        if invoices_of(self.fees.month).filter(agent=agent).exists():
            return
        basis = self._basis(agent)
        try:
            if obstacles := self.fees.obstacles(agent):
                raise Refused("draft_incomplete", " ".join(obstacles))
            if (draft := self.fees.draft_for(agent)) is None:
                return
            if problems := list(draft.buyer.problems()):
                raise Refused("bad_invoicing_data", " ".join(problems))
            if self.check:
                self.check(draft)
        except Exception as error:
            self._hold_back(agent, error)
        else:
            self._make_documents(draft, basis)

    def _make_documents(self, draft: Draft, basis: _Basis) -> None:
        if self.ahead:
            last = self.ahead[-1][0]
            issuer, number = last.issuer, last.number.following()
        else:
            issuer = issuing.Issuer.today()
            number = numbering.peek(draft.kind, issuer.day)
        with self._holding_back_on_faults(draft.agent):
            self.ahead.append((issuing.make_documents(draft, issuer, number, self.pool), basis))

    def _commit(self, documents: issuing.Documents, basis: _Basis) -> None:
        agent = documents.draft.agent
        with self._holding_back_on_faults(agent):
            documents.wait_for_pdf()
        if self.outcome.held_back and self.outcome.held_back[-1].agent == agent:
            return
        try:
            if invoice := issuing.commit(self.user, documents, partial(self._is_still_due, documents.draft, basis)):
                self.outcome.issued.append(invoice)
        except issuing.Overtaken:
            outdated, self.ahead = [(documents, basis), *self.ahead], deque()
            for each, its_basis in outdated:
                self._make_documents(each.draft, its_basis)

    def _is_still_due(self, draft: Draft, basis: _Basis) -> bool:
        agent = draft.agent
        if not self.fees.schedule.same_as(Schedule.up_to(self.fees.end)):
            raise Refused("fees_changed", _("The fees changed while the month was being issued. Issue it again."))
        if invoices_of(self.fees.month).filter(agent=agent).exists():
            return False
        if self._basis(agent) != basis:
            self.waiting.appendleft(agent)
            return False
        if not self.fees.agreed_unchanged(draft):
            reason = _("Its agreed items or rebate changed while the month was being issued.")
            self.outcome.held_back.append(HeldBack(agent, reason))
            return False
        return True

    def _basis(self, agent: Agent) -> _Basis:
        """Changes if the agent is edited, or one of its trades is loaded or cancelled."""
        agent.refresh_from_db()
        sides = (self.fees.trades().filter(**{party: agent}) for party in ("buyer", "seller"))
        return Party.of(agent), *(side.aggregate(Count("pk"), Max("pk")) for side in sides)

    @contextmanager
    def _holding_back_on_faults(self, agent: Agent) -> Iterator[None]:
        try:
            yield
        except Refused:
            # The key or the means to make PDFs are lacking, so no other invoice would fare better.
            raise
        except Exception as error:
            self._hold_back(agent, error)

    def _hold_back(self, agent: Agent, error: Exception) -> None:
        self.outcome.held_back.append(HeldBack(agent, reason_to_hold_back(agent, error)))


def warnings_about(fees: MonthlyFees) -> list[str]:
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
