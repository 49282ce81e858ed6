"""Finding the months that changed after they were invoiced, and finance's decision on each."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Count, QuerySet
from django.utils.translation import gettext as _

from agents.models import Agent
from common import audit, clock
from common.errors import BadFields, Refused
from common.locking import back_office_transaction
from common.models import User
from common.months import last_day
from invoicing import issuing
from invoicing.drafts import Draft, DraftLine
from invoicing.models import Invoice, InvoiceRun
from invoicing.monthly_fees import MonthlyFees
from invoicing.rectification import drafting
from invoicing.rectification.chain import Chain
from invoicing.rectification.differences import lines_towards
from invoicing.rectification.models import ComparedMonth, ProposedCorrection
from trading.models import Trade

State = ProposedCorrection.State


def waiting() -> QuerySet[ProposedCorrection]:
    return ProposedCorrection.objects.filter(state=State.WAITING)


def find_all() -> None:
    compared = dict(ComparedMonth.objects.values_list("month", "counts"))
    being_issued = InvoiceRun.objects.filter(state__in=[InvoiceRun.State.WAITING, InvoiceRun.State.RUNNING])
    for month in _monthly().exclude(period_start__in=being_issued.values("month")).dates("period_start", "month"):
        # Counted first: what arrives during the comparison is then found by the next.
        if (counts := _counts(month)) != compared.get(month) and _compare(month):
            ComparedMonth.objects.update_or_create(month=month, defaults={"counts": counts})


def first_invoice(proposal: ProposedCorrection) -> Draft:
    """With nothing to rectify, the agent gets an ordinary invoice for the month."""
    if _monthly().filter(agent=proposal.agent, period_start=proposal.month).exists():
        raise _already_invoiced()
    if draft := drafting.complete_fees(proposal.agent, proposal.month).draft_for(proposal.agent):
        return draft
    raise Refused("nothing_to_rectify", _("The agent no longer owes anything for that month."))


def issue_first_invoice(user: User | None, draft: Draft) -> Invoice:
    invoiced = _monthly().filter(agent=draft.agent, period_start=draft.period_start)
    if issued := issuing.issue(user, draft, lambda: not invoiced.exists()):
        return issued
    raise _already_invoiced()


@back_office_transaction()
def dismiss(user: User, proposal: ProposedCorrection, note: str) -> None:
    if not note.strip():
        raise BadFields({"note": _("Say why nothing is issued.")})
    if not waiting().filter(pk=proposal.pk).update(state=State.DISMISSED, decided_by=user, note=note.strip()):
        raise Refused("not_waiting", _("This proposal no longer waits."))
    audit.record(user, "correction.dismissed", proposal, agent=proposal.agent.eic, net=proposal.net)


def note_issued(user: User | None, invoice: Invoice) -> None:
    """Close the proposal that the invoice meets. In the transaction that stores it."""
    original = invoice.original or invoice
    if original.kind != Invoice.Kind.MONTHLY:
        return
    proposals = waiting().filter(agent=invoice.agent_id, month=invoice.period_start)
    if invoice.original is None:
        proposals.update(state=State.ISSUED, decided_by=user, issued=invoice)
        return
    chain = Chain.of(invoice)
    calculated = drafting.calculated_lines(chain)
    if not _differs(chain, calculated):
        proposals.update(state=State.ISSUED, decided_by=user, issued=invoice)
    elif not chain.standing:
        # Credited in full on purpose: do not propose to charge it all again.
        proposals.update(state=State.LAPSED)
        ProposedCorrection.objects.create(
            agent_id=invoice.agent_id,
            month=invoice.period_start,
            found_at=clock.now(),
            state=State.DISMISSED,
            decided_by=user,
            note=invoice.reason,
            issued=invoice,
            **_findings(chain, calculated),
        )


def _already_invoiced() -> Refused:
    return Refused("already_invoiced", _("The agent has been invoiced for that month meanwhile."))


def _monthly() -> QuerySet[Invoice]:
    return Invoice.objects.filter(kind=Invoice.Kind.MONTHLY)


def _counts(month: date) -> dict[str, int]:
    """All three tables only grow, so equal counts mean that nothing has happened."""
    trades = Trade.objects.filter(day__range=(month, last_day(month)))
    counts = trades.aggregate(trades=Count("pk"), cancellations=Count("cancellation"))
    return counts | {"invoices": Invoice.objects.filter(period_start=month).count()}


def _compare(month: date) -> bool:
    """False if an invoiced agent's month cannot be worked out yet, and must be compared again."""
    fees, complete = MonthlyFees(month), True
    invoices = {invoice.agent_id: invoice for invoice in _monthly().filter(period_start=month)}
    traders = {pk for pair in fees.trades().values_list("buyer", "seller").distinct() for pk in pair}
    proposed = set(waiting().filter(month=month).values_list("agent", flat=True))
    for agent in Agent.objects.filter(pk__in={*invoices, *traders, *proposed}):
        if fees.obstacles(agent):
            # One that is not invoiced yet is held back by the monthly run, and shown there.
            complete = complete and agent.pk not in invoices
            continue
        findings = None
        if invoice := invoices.get(agent.pk):
            chain = Chain.of(invoice)
            if _differs(chain, calculated := drafting.calculated_lines(chain, fees)):
                findings = _findings(chain, calculated)
        elif draft := fees.draft_for(agent):
            findings = _findings(None, draft.lines)
        if findings or agent.pk in proposed:
            _propose(agent, month, findings)
    return complete


def _differs(chain: Chain, calculated: Sequence[DraftLine]) -> bool:
    return bool(lines_towards(chain, [*calculated, *drafting.own_lines_of(chain)]))


def _findings(chain: Chain | None, calculated: Sequence[DraftLine]) -> dict[str, Any]:
    standing = [line for line in chain.standing if not line.source.startswith(drafting.OWN_SOURCE)] if chain else []
    was, due = ({side for line in lines for side in line.sides} for lines in (standing, calculated))
    return {
        "invoice": chain and chain.original,
        "fingerprint": drafting.fingerprint(calculated),
        "sides_to_charge": len(due - was),
        "sides_to_credit": len(was - due),
        "net": sum((line.amount for line in calculated), Decimal(0)) - sum(line.amount for line in standing),
    }


@back_office_transaction()
def _propose(agent: Agent, month: date, findings: dict[str, Any] | None) -> None:
    proposals = ProposedCorrection.objects.filter(agent=agent, month=month)
    current = proposals.filter(state=State.WAITING)
    last = proposals.order_by("pk").last()
    if findings is None:
        current.update(state=State.LAPSED)
    elif last and last.state == State.DISMISSED and last.fingerprint == findings["fingerprint"]:
        return
    elif not current.update(**findings):
        proposal = proposals.create(agent=agent, month=month, found_at=clock.now(), **findings)
        audit.record(None, "correction.proposed", proposal, agent=agent.eic, net=proposal.net)
