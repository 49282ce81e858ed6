"""Market makers' rebates as lines of a monthly invoice."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from datetime import date
from decimal import ROUND_DOWN, Decimal
from functools import cached_property

from django.db.models import Exists, OuterRef, QuerySet
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.money import round_half_up_to_cent
from common.months import last_day
from invoicing.agreed.models import Rebate
from invoicing.drafts import DraftLine
from invoicing.models import InvoiceLine
from invoicing.tax import Treatment
from trading.market_making.agreements import agreements_between
from trading.market_making.models import MakerReport
from trading.market_making.reports import NotMeasuredYet, performance_in
from trading.models import Trade


class MonthlyRebates:
    """Reads the month's terms once, so that an agent without a rebate costs no query."""

    def __init__(self, month: date, trades: QuerySet[Trade]) -> None:
        self.month, self.trades = month, trades
        self._terms: dict[int, list[Rebate]] = defaultdict(list)
        for rebate in self._on_record():
            self._terms[rebate.agent_id].append(rebate)

    def obstacles(self, agent_id: int) -> list[str]:
        if self._terms.get(agent_id) and self._kept is None:
            return [_("Its rebate depends on the month’s market making reports, which are not final yet.")]
        return []

    def reread(self, agent_id: int) -> bool:
        """Whether the agent's terms had changed. Its next lines follow the new ones."""
        before, self._terms[agent_id] = self._terms[agent_id], list(self._on_record().filter(agent_id=agent_id))
        return before != self._terms[agent_id]

    def lines_for(
        self, agent_id: int, fee_lines: Sequence[DraftLine], treat: Callable[[str], Treatment]
    ) -> list[DraftLine]:
        lines: list[DraftLine] = []
        for rebate in self._terms.get(agent_id, ()):
            if report := (self._kept or {}).get(rebate.agreement_id):
                treatment = treat(InvoiceLine.Kind.REBATE)
                fees = self._fees_on_quoted_contracts(report, fee_lines)
                earned = round_half_up_to_cent(rebate.amount + fees * rebate.share / 100)
                granted = min(earned, _room_in([*fee_lines, *lines], treatment.vat_rate))
                if granted > 0:
                    lines.append(self._line(rebate, granted, treatment, is_capped=granted < earned))
        return lines

    def _on_record(self) -> QuerySet[Rebate]:
        running = agreements_between(self.month, last_day(self.month))
        return Rebate.objects.filter(Rebate.covering(self.month), agreement__in=running).order_by("pk")

    @cached_property
    def _kept(self) -> dict[int, MakerReport] | None:
        """The reports of the agreements that were kept, by agreement. None until all are final."""
        try:
            return {report.agreement_id: report for report, kept in performance_in(self.month) if kept}
        except NotMeasuredYet:
            return None

    def _fees_on_quoted_contracts(self, report: MakerReport, fee_lines: Sequence[DraftLine]) -> Decimal:
        """Unrounded, for trades in the order book, in the contracts and on the days that the report covers."""
        quoted = report.sessions.filter(contract=OuterRef("contract"), day=OuterRef("day"))
        trades = self.trades.of_agent(report.agent_id).filter(Exists(quoted))  # type: ignore[attr-defined]
        volumes = dict(trades.exclude(origin=Trade.Origin.OTC).values_list("pk", "volume_mwh"))
        fees = (line.unit_price * sum(volumes.get(trade_id, 0) for trade_id, _side in line.sides) for line in fee_lines)
        return sum(fees, Decimal(0))

    def _line(self, rebate: Rebate, amount: Decimal, treatment: Treatment, *, is_capped: bool) -> DraftLine:
        detail = date_format(self.month, "YEAR_MONTH_FORMAT")
        if is_capped:
            detail += ", " + _("limited to the month’s fees")
        return DraftLine(
            kind=InvoiceLine.Kind.REBATE,
            description=f"{rebate} ({detail})",
            quantity=Decimal(1),
            unit=InvoiceLine.Unit.EACH,
            unit_price=-amount,
            regime=treatment.regime,
            vat_rate=treatment.vat_rate,
            source=rebate.source,
        )


def _room_in(lines: Sequence[DraftLine], vat_rate: Decimal) -> Decimal:
    """The most that can be taken off at that rate, with neither the net nor the total going below nought."""
    net = sum((line.amount for line in lines), Decimal(0))
    by_total = sum((line.amount * (100 + line.vat_rate) for line in lines), Decimal(0)) / (100 + vat_rate)
    return min(net, by_total.quantize(Decimal("0.01"), ROUND_DOWN))
