"""Each sort of rectification as a draft. Nothing here writes, so finance can see the effect first."""

import hashlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from django.utils import translation
from django.utils.translation import gettext as _

from agents.models import Agent
from common import instance
from common.errors import BadFields, Refused
from invoicing import tax
from invoicing.drafts import Draft, DraftLine
from invoicing.models import Invoice, InvoiceLine
from invoicing.monthly_fees import MonthlyFees
from invoicing.parties import Party
from invoicing.rectification.chain import Chain, key_of
from invoicing.rectification.differences import lines_towards

OWN_SOURCE = "own:"
MAX_TEXT = 500
# Facturae's reasons.
DETAIL, TAX_RATE, LEGAL_WORDING, TAX_BASE, DISCOUNT, RULING = "10", "11", "15", "16", "83", "84"
BUYER_REASONS, SELLER_REASONS = ("07", "05", "09"), ("06", "04", "08")


@dataclass(frozen=True)
class Rectification:
    chain: Chain
    draft: Draft

    @property
    def total_after(self) -> Decimal:
        return self.chain.total + self.draft.total

    @property
    def fingerprint(self) -> str:
        """Equal only if the same would be issued on the same chain."""
        return fingerprint(self.draft.lines, self.chain.latest.pk, self.draft.buyer, self.draft.reason)


@dataclass(frozen=True)
class OwnLine:
    kind: str
    description: str
    # Without VAT. Negative is a credit.
    amount: Decimal


def fingerprint(lines: Iterable[DraftLine], *more: object) -> str:
    facts = [(key_of(line), line.quantity.normalize(), sorted(line.sides)) for line in lines]
    return hashlib.sha256(repr([facts, more]).encode()).hexdigest()


def calculated_lines(chain: Chain, fees: MonthlyFees | None = None) -> list[DraftLine]:
    """The month as it would be invoiced now, under the chain's own tax treatment."""
    original = chain.original
    fresh = (fees or MonthlyFees(original.period_start)).draft_for(original.agent)
    return [_taxed(line, chain.treatment_of(line.kind)) for line in fresh.lines] if fresh else []


def complete_fees(agent: Agent, month: date) -> MonthlyFees:
    fees = MonthlyFees(month)
    if obstacles := fees.obstacles(agent):
        raise Refused("month_incomplete", " ".join(obstacles))
    return fees


def own_lines_of(chain: Chain) -> list[DraftLine]:
    return [line for line in chain.standing if line.source.startswith(OWN_SOURCE)]


def recalculated(invoice: Invoice, reason: str) -> Rectification:
    """Finance's own lines stay as they are."""
    chain = Chain.of(invoice)
    if chain.original.kind != Invoice.Kind.MONTHLY:
        raise Refused("not_monthly", _("Only an invoice of monthly fees can be recalculated."))
    calculated = calculated_lines(chain, complete_fees(chain.original.agent, chain.original.period_start))
    target = [*calculated, *own_lines_of(chain)]
    if _net(target) < min(Decimal(0), _net(calculated)):
        detail = _("With the credits given by hand, more would be credited than was invoiced. Reverse those first.")
        raise Refused("credit_exceeds_invoice", detail)
    return _rectification(invoice, chain, target, TAX_BASE, reason)


def with_own_lines(
    invoice: Invoice, lines: Sequence[OwnLine], reason: str, reason_code: str = TAX_BASE
) -> Rectification:
    chain = Chain.of(invoice)
    added = [
        DraftLine(
            kind=line.kind,
            description=_text("description", line.description),
            quantity=Decimal(1).copy_sign(line.amount),
            unit=InvoiceLine.Unit.EACH,
            unit_price=abs(line.amount),
            source=f"{OWN_SOURCE}{len(chain.invoices)}.{position}",
            **chain.treatment_of(line.kind)._asdict(),
        )
        for position, line in enumerate(lines, start=1)
        if line.amount
    ]
    # For each rate, or VAT that was never charged could be given back.
    left = {total.rate: total.base for total in tax.totals_by_rate(chain.lines)}
    for change in tax.totals_by_rate(added):
        if -change.base > (most := max(left.get(change.rate, Decimal(0)), Decimal("0.00"))):
            detail = _("At most %(most)s € before VAT is left to credit at %(rate)s %% VAT.")
            raise Refused("credit_exceeds_invoice", detail % {"most": most, "rate": change.rate})
    return _rectification(invoice, chain, [*chain.standing, *added], reason_code, reason)


def credited_in_full(invoice: Invoice, reason: str, reason_code: str = TAX_BASE) -> Rectification:
    return _rectification(invoice, Chain.of(invoice), [], reason_code, reason)


def with_current_data(invoice: Invoice, reason: str) -> Rectification:
    """Both parties as the register has them now, and the tax that follows from that."""
    chain = Chain.of(invoice)
    original, stated = chain.original, chain.latest
    buyer = Party.of(original.agent)
    target = [
        _taxed(line, tax.treatment_of(original.agent_id, buyer, line.kind, original.period_end))
        for line in chain.standing
    ]
    with translation.override(original.language):
        changes = [
            *_changes(stated.buyer, buyer, BUYER_REASONS),
            *_changes(stated.seller, Party.of(instance.require_operator()), SELLER_REASONS),
        ]
    kind = chain.lines[0].kind
    treatment = tax.treatment_of(original.agent_id, buyer, kind, original.period_end)
    notes = [
        DraftLine(kind, text[:MAX_TEXT], Decimal(0), InvoiceLine.Unit.EACH, Decimal(0), *treatment, source="data")
        for _code, text in changes
    ]
    if any(was.vat_rate != due.vat_rate for was, due in zip(chain.standing, target, strict=True)):
        code = TAX_RATE
    else:
        code = changes[0][0] if changes else LEGAL_WORDING
    return _rectification(invoice, chain, target, code, reason, buyer, notes)


def _changes(stated: Party, true: Party, codes: tuple[str, str, str]) -> Iterator[tuple[str, str]]:
    def facts(party: Party) -> tuple[str, str, str]:
        address = party.address, party.postcode, party.town, party.province, party.country
        return party.vat_id, party.name, ", ".join(filter(None, address))

    labels = _("VAT number"), _("Name"), _("Address")
    for code, label, old, new in zip(codes, labels, facts(stated), facts(true), strict=True):
        if old != new:
            yield code, _("%(label)s: “%(old)s” should read “%(new)s”") % {"label": label, "old": old, "new": new}


def _rectification(
    invoice: Invoice,
    chain: Chain,
    target: Sequence[DraftLine],
    reason_code: str,
    reason: str,
    buyer: Party | None = None,
    notes: Sequence[DraftLine] = (),
) -> Rectification:
    original = chain.original
    with translation.override(original.language):
        lines = [*notes, *lines_towards(chain, target)]
    if not lines:
        raise Refused("nothing_to_rectify", _("Nothing differs from what is invoiced already."))
    draft = Draft(
        kind=Invoice.Kind.RECTIFICATION,
        agent=original.agent,
        buyer=buyer or chain.latest.buyer,
        language=original.language,
        period_start=original.period_start,
        period_end=original.period_end,
        lines=lines,
        corrects=invoice,
        reason_code=reason_code,
        reason=_text("reason", reason),
    )
    if reason_code == TAX_BASE and not draft.net:
        draft = replace(draft, reason_code=DETAIL)
    return Rectification(chain, draft)


def _taxed(line: DraftLine, treatment: tax.Treatment) -> DraftLine:
    return replace(line, regime=treatment.regime, vat_rate=treatment.vat_rate)


def _net(lines: Iterable[DraftLine]) -> Decimal:
    return sum((line.amount for line in lines), Decimal(0))


def _text(field: str, typed: str) -> str:
    """On one line, and without the control characters that XML cannot hold."""
    text = " ".join("".join(each if each.isprintable() else " " for each in typed).split())
    if not 0 < len(text) <= MAX_TEXT:
        raise BadFields({field: _("Write it in up to %d characters.") % MAX_TEXT})
    return text
