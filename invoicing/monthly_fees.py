"""What each agent owes for a month (rule 6.2.2). Nothing here writes."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache, cached_property

from django.db.models import Q, QuerySet
from django.utils import translation
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from agents.models import Agent, SegmentAdmission
from common.months import last_day
from invoicing import tax
from invoicing.agreed import items
from invoicing.agreed.models import AgreedItem
from invoicing.agreed.rebates import MonthlyRebates
from invoicing.drafts import Draft, DraftLine, Side
from invoicing.models import Fee, Invoice, InvoiceLine
from invoicing.parties import Party
from invoicing.schedule import Schedule
from trading.models import Trade


@dataclass
class _Usage:
    quantity: int = 0
    sides: list[Side] = field(default_factory=list)


class MonthlyFees:
    """Drafts one agent at a time, so that memory follows the busiest agent and not the whole market."""

    def __init__(self, month: date, schedule: Schedule | None = None) -> None:
        self.month = month.replace(day=1)
        self.end = last_day(month)
        self.schedule = schedule or Schedule.up_to(self.end)
        self._fee_for_trade = cache(self.schedule.for_trade)
        self._sides_without_fee: Counter[tuple[str, str]] = Counter()

    def trades(self) -> QuerySet[Trade]:
        return Trade.objects.standing().filter(day__range=(self.month, self.end))

    def agents(self) -> QuerySet[Agent]:
        """All who may owe something: those admitted on the first day, who traded, or who have an agreed item."""
        return Agent.objects.filter(
            Q(pk__in=self._admissions().values("agent"))
            | Q(pk__in=self.trades().values("buyer"))
            | Q(pk__in=self.trades().values("seller"))
            | Q(pk__in=items.due_in(self.month).values("agent"))
        )

    def draft_for(self, agent: Agent) -> Draft | None:
        """None if there is nothing to charge. A rebate may bring a draft to nought, and never below."""
        traded, families = self._trading(agent)
        usages = [(fee, _Usage(quantity=1)) for fee in self._participation(agent, families)] + traded
        buyer, language = Party.of(agent), agent.spoken_language
        with translation.override(language):
            treat = cache(lambda kind: tax.treatment_of(agent.pk, buyer, kind, self.end))
            fee_lines = [self._line(fee, usage, treat(fee.kind)) for fee, usage in usages]
            agreed = [items.line_for(item, self.month, treat(item.kind)) for item in self._agreed(agent)]
            lines = [*fee_lines, *self._rebates.lines_for(agent.pk, fee_lines, treat), *agreed]
        draft = Draft(Invoice.Kind.MONTHLY, agent, buyer, language, self.month, self.end, lines)
        return draft if any(line.amount for line in lines) else None

    def obstacles(self, agent: Agent) -> list[str]:
        """Why the agent's draft is not yet complete, and must wait."""
        return self._rebates.obstacles(agent.pk)

    def agreed_unchanged(self, draft: Draft) -> bool:
        """Whether the draft still has the agreed items and rebate terms on record. If not, draft it again."""
        drafted = {line.source for line in draft.lines if line.kind in items.KINDS}
        same_items = drafted == {item.source for item in self._agreed(draft.agent)}
        return not self._rebates.reread(draft.agent.pk) and same_items

    def warnings(self) -> list[str]:
        """About the drafts made so far."""
        text = _("No fee was in force for %(count)d trade side(s) in %(segment)s, %(family)s: they are not charged.")
        return [
            text % {"count": count, "segment": segment, "family": family}
            for (segment, family), count in sorted(self._sides_without_fee.items())
        ]

    @cached_property
    def _rebates(self) -> MonthlyRebates:
        return MonthlyRebates(self.month, self.trades())

    def _agreed(self, agent: Agent) -> QuerySet[AgreedItem]:
        return items.due_in(self.month).filter(agent=agent).order_by("pk")

    def _admissions(self) -> QuerySet[SegmentAdmission]:
        return SegmentAdmission.objects.filter(admitted_on__lte=self.month).exclude(withdrawn_on__lte=self.month)

    def _participation(self, agent: Agent, families_traded: set[tuple[str, str]]) -> list[Fee]:
        segments = set(self._admissions().filter(agent=agent).values_list("segment", flat=True))
        scopes = {(segment, "") for segment in segments} | {scope for scope in families_traded if scope[0] in segments}
        rows = (self.schedule.row(Fee.Kind.PARTICIPATION, *scope, self.month) for scope in sorted(scopes))
        return [fee for fee in rows if fee and fee.amount]

    def _trading(self, agent: Agent) -> tuple[list[tuple[Fee, _Usage]], set[tuple[str, str]]]:
        """The agent's use of each fee row, and the segments and families in which it traded."""
        fees: dict[int, Fee] = {}
        usages: dict[int, _Usage] = defaultdict(_Usage)
        families = set()
        columns = ("pk", "day", "origin", "volume_mwh", "contract__segment", "contract__family")
        for is_purchase, trades in (
            (True, self.trades().filter(buyer=agent)),
            (False, self.trades().filter(seller=agent)),
        ):
            for trade_id, day, origin, volume_mwh, segment, family in trades.values_list(*columns):
                families.add((segment, family))
                fee = self._fee_for_trade(segment, family, day, is_otc=origin == Trade.Origin.OTC)
                if fee is None:
                    self._sides_without_fee[segment, family] += 1
                    continue
                # By identity: the rows of a proposed schedule have no primary key.
                fees[id(fee)] = fee
                usage = usages[id(fee)]
                usage.quantity += volume_mwh
                usage.sides.append((trade_id, is_purchase))
        rows = sorted(fees.values(), key=lambda f: (f.kind == Fee.Kind.OTC, f.segment, f.family, f.valid_from))
        return [(fee, usages[id(fee)]) for fee in rows], families

    def _line(self, fee: Fee, usage: _Usage, treatment: tax.Treatment) -> DraftLine:
        if fee.is_per_mwh:
            count = len(usage.sides)
            detail = ngettext("%(count)d trade", "%(count)d trades", count) % {"count": count}
            if fee.valid_from > self.month:
                detail += ", " + _("rate from %(day)s") % {"day": date_format(fee.valid_from, "MONTH_DAY_FORMAT")}
        else:
            detail = date_format(self.month, "YEAR_MONTH_FORMAT")
        return DraftLine(
            kind=fee.kind,
            description=f"{fee.title} ({detail})",
            quantity=Decimal(usage.quantity),
            unit=InvoiceLine.Unit.MWH if fee.is_per_mwh else InvoiceLine.Unit.MONTH,
            unit_price=fee.amount,
            regime=treatment.regime,
            vat_rate=treatment.vat_rate,
            fee_id=fee.pk,
            sides=sorted(usage.sides),
        )
