"""An invoice and its rectifications, taken together."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from django.db.models import Q

from invoicing import tax
from invoicing.drafts import DraftLine, Side
from invoicing.models import BilledSide, Invoice, InvoiceLine

Key = tuple[str, int | None, str, str, Decimal, str, Decimal]


def key_of(line: DraftLine | InvoiceLine) -> Key:
    """Lines with the same key charge for the same thing on the same terms, so their quantities add up."""
    return line.kind, line.fee_id, line.source, line.unit, line.unit_price, line.regime, line.vat_rate


def merged(lines: Iterable[DraftLine]) -> dict[Key, DraftLine]:
    by_key: dict[Key, DraftLine] = {}
    for line in lines:
        if earlier := by_key.get(key_of(line)):
            line = replace(earlier, quantity=earlier.quantity + line.quantity, sides=[*earlier.sides, *line.sides])
        by_key[key_of(line)] = line
    return {key: line for key, line in by_key.items() if line.quantity or line.sides}


@dataclass(frozen=True)
class Chain:
    invoices: list[Invoice]

    @classmethod
    def of(cls, invoice: Invoice) -> "Chain":
        first = invoice.original_id or invoice.pk
        return cls(list(Invoice.objects.filter(Q(pk=first) | Q(original=first)).order_by("pk")))

    @property
    def original(self) -> Invoice:
        return self.invoices[0]

    @property
    def latest(self) -> Invoice:
        return self.invoices[-1]

    @property
    def net(self) -> Decimal:
        return sum((invoice.net for invoice in self.invoices), Decimal("0.00"))

    @property
    def total(self) -> Decimal:
        return sum((invoice.total for invoice in self.invoices), Decimal("0.00"))

    def is_current(self) -> bool:
        return not self.original.rectifications.filter(pk__gt=self.latest.pk).exists()

    @cached_property
    def lines(self) -> list[InvoiceLine]:
        return list(InvoiceLine.objects.filter(invoice__in=self.invoices).order_by("invoice_id", "position"))

    @cached_property
    def last_turns(self) -> dict[Side, tuple[int, int]]:
        """For each side that was ever billed, its last turn and the line that took it."""
        rows = BilledSide.objects.filter(line__in=self.lines).order_by("turn")
        return {
            (trade_id, is_purchase): (turn, line_id)
            for trade_id, is_purchase, turn, line_id in rows.values_list("trade", "is_purchase", "turn", "line")
        }

    @cached_property
    def standing(self) -> list[DraftLine]:
        """The lines of the one invoice to which the chain amounts."""
        charged: dict[int, list[Side]] = defaultdict(list)
        for side, (turn, line_id) in self.last_turns.items():
            if turn % 2 == 0:
                charged[line_id].append(side)
        lines = (
            DraftLine(
                kind=line.kind,
                description=line.description,
                quantity=line.quantity,
                unit=line.unit,
                unit_price=line.unit_price,
                regime=line.regime,
                vat_rate=line.vat_rate,
                fee_id=line.fee_id,
                sides=charged[line.pk],
                source=line.source,
            )
            for line in self.lines
        )
        return list(merged(lines).values())

    def treatment_of(self, kind: str) -> tax.Treatment:
        """As that kind of line was last taxed: an agent that has moved since does not change an old month's VAT."""
        lines: list[InvoiceLine | DraftLine] = [*self.lines, *self.standing]
        for line in reversed(lines):
            if line.kind == kind and line.quantity:
                return tax.Treatment(line.regime, line.vat_rate)
        return tax.treatment_of(self.original.agent_id, self.latest.buyer, kind, self.original.period_end)
