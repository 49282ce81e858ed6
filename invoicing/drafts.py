"""An invoice before it has a number or a date. Whatever is billed, and why, comes down to one of these."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from agents.models import Agent
from common.money import round_half_up_to_cent
from invoicing import tax
from invoicing.models import Invoice
from invoicing.parties import Party

# A trade's id, and whether the agent was its buyer.
Side = tuple[int, bool]


@dataclass(frozen=True)
class DraftLine:
    kind: str
    description: str
    quantity: Decimal
    unit: str
    unit_price: Decimal
    regime: str
    vat_rate: Decimal
    fee_id: int | None = None
    sides: Sequence[Side] = ()
    source: str = ""
    vat_rounding: Decimal = Decimal("0.00")

    @property
    def amount(self) -> Decimal:
        return round_half_up_to_cent(self.quantity * self.unit_price)


@dataclass(frozen=True)
class Draft:
    kind: str
    agent: Agent
    buyer: Party
    language: str
    period_start: date
    period_end: date
    lines: Sequence[DraftLine]
    corrects: Invoice | None = None
    reason_code: str = ""
    reason: str = ""

    @property
    def net(self) -> Decimal:
        return sum((line.amount for line in self.lines), Decimal("0.00"))

    @property
    def vat(self) -> Decimal:
        return sum((total.amount for total in tax.totals_by_rate(self.lines)), Decimal("0.00"))

    @property
    def total(self) -> Decimal:
        return self.net + self.vat
