"""Which rate and which override hold for a line."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from common.revision import per_revision
from invoicing.models import InvoiceLine
from invoicing.tax import STANDARD_RATE, Regime, Treatment
from invoicing.taxation.models import TaxOverride, VatRate

Kind = InvoiceLine.Kind
NO_VAT = Decimal("0.00")


@dataclass(frozen=True)
class Rules:
    """Every list has its latest row first."""

    rates: list[VatRate]
    overrides: dict[tuple[int | None, str], list[TaxOverride]]

    def treatment(self, agent_id: int, place: Regime, kind: str, day: date) -> Treatment:
        """`place` is the regime of the agent's address."""
        choice = self._choice(agent_id, place, kind, day)
        if choice.regime != Regime.MAINLAND:
            return Treatment(choice.regime, NO_VAT)
        return Treatment(choice.regime, choice.rate or self.standard_rate(day))

    def standard_rate(self, day: date) -> Decimal:
        return next((row.rate for row in self.rates if row.valid_from <= day), STANDARD_RATE)

    def _choice(self, agent_id: int, place: Regime, kind: str, day: date) -> "_Choice":
        if for_both := self._override(agent_id, kind, day):
            return for_both
        for_kind = self._override(None, kind, day)
        if for_kind is None and kind == Kind.REBATE:
            # It lowers the trading fee, so it must not give back VAT that the fee did not bear.
            return self._choice(agent_id, place, Kind.TRADING, day)
        if for_kind is None and kind == Kind.PENALTY:
            for_kind = _Choice(Regime.COMPENSATION)
        if for_kind and for_kind.regime == Regime.COMPENSATION:
            return for_kind
        for_agent = self._override(agent_id, "", day) or _Choice(place)
        # Only a service that Spanish VAT reaches can be exempt from it, or bear another of its rates.
        if for_kind is None or for_agent.regime != Regime.MAINLAND:
            return for_agent
        return _Choice(for_kind.regime, for_agent.rate or for_kind.rate)

    def _override(self, agent_id: int | None, kind: str, day: date) -> "_Choice | None":
        row = next((row for row in self.overrides.get((agent_id, kind), ()) if row.valid_from <= day), None)
        return _Choice(Regime(row.regime), row.rate) if row and row.regime else None


@dataclass(frozen=True)
class _Choice:
    regime: Regime
    rate: Decimal | None = None


@per_revision
def rules() -> Rules:
    overrides = defaultdict(list)
    for row in TaxOverride.objects.order_by("-valid_from"):
        overrides[row.agent_id, row.kind].append(row)
    return Rules(list(VatRate.objects.order_by("-valid_from")), dict(overrides))
