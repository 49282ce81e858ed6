"""The lines that take a chain from what it charges to what it should, to the cent."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from django.utils.translation import gettext as _

from invoicing import tax
from invoicing.drafts import DraftLine, Side
from invoicing.models import InvoiceLine
from invoicing.rectification.chain import Chain, merged


@dataclass(frozen=True)
class Difference(DraftLine):
    # In place of `sides`, which holds only first charges. `receivers` stores them, each with its turn.
    credited: Sequence[Side] = ()
    charged: Sequence[Side] = ()


def lines_towards(chain: Chain, target: Sequence[DraftLine]) -> list[DraftLine]:
    was, due = merged(chain.standing), merged(target)
    lines: list[DraftLine] = []
    for key in was | due:
        lines += _differences(was.get(key), due.get(key))
    return _with_vat_rounding(chain, lines)


def _differences(was: DraftLine | None, due: DraftLine | None) -> Iterator[Difference]:
    if was and due:
        credited, charged = sorted({*was.sides} - {*due.sides}), sorted({*due.sides} - {*was.sides})
        if was.quantity == due.quantity and not credited and not charged:
            return
        change = _line(due, _("%s, less what was already invoiced"), due.quantity - was.quantity, credited, charged)
        # Rounded by itself, the difference can be a cent out. Then the whole line is credited and charged anew.
        if change.amount == due.amount - was.amount:
            yield change
            return
    if was:
        yield _line(was, _("Credit: %s"), -was.quantity, was.sides, ())
    if due:
        yield _line(due, "%s", due.quantity, (), due.sides)


def _line(
    like: DraftLine, wording: str, quantity: Decimal, credited: Sequence[Side], charged: Sequence[Side]
) -> Difference:
    room = InvoiceLine._meta.get_field("description").max_length
    description = (wording % like.description)[:room]
    line = replace(like, description=description, quantity=quantity, sides=())
    return Difference(**vars(line), credited=credited, charged=charged)


def _with_vat_rounding(chain: Chain, lines: list[DraftLine]) -> list[DraftLine]:
    """VAT is rounded once for each rate over the whole chain. The first line at a rate carries the odd cent."""
    before = {total.rate: total.base for total in tax.totals_by_rate(chain.lines)}
    rounding = {}
    for own in tax.totals_by_rate(lines):
        base = before.get(own.rate, Decimal(0))
        due = tax.TaxTotal(own.rate, base + own.base).amount - tax.TaxTotal(own.rate, base).amount
        rounding[own.rate] = due - own.amount
    return [replace(line, vat_rounding=rounding.pop(line.vat_rate, Decimal("0.00"))) for line in lines]
