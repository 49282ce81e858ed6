from typing import Any

from django.dispatch import receiver

from common.models import User
from invoicing.drafts import Draft
from invoicing.models import BilledSide, Invoice
from invoicing.rectification import proposals
from invoicing.rectification.chain import Chain
from invoicing.rectification.differences import Difference
from invoicing.signals import invoice_issued


@receiver(invoice_issued)
def complete_correction(invoice: Invoice, draft: Draft, user: User | None, **kwargs: Any) -> None:
    if invoice.corrects_id:
        _store_sides(invoice, draft)
    proposals.note_issued(user, invoice)


def _store_sides(invoice: Invoice, draft: Draft) -> None:
    turns = {side: turn for side, (turn, _line) in Chain.of(invoice).last_turns.items()}
    pairs = zip(invoice.lines.all(), draft.lines, strict=True)
    differences = [(line, drafted) for line, drafted in pairs if isinstance(drafted, Difference)]
    # Credits first: a side may move from one line to another.
    moves = [(line, side) for line, drafted in differences for side in drafted.credited]
    moves += [(line, side) for line, drafted in differences for side in drafted.charged]
    rows = []
    for line, side in moves:
        turns[side] = turns.get(side, -1) + 1
        rows.append(BilledSide(line=line, trade_id=side[0], is_purchase=side[1], turn=turns[side]))
    BilledSide.objects.bulk_create(rows, batch_size=1000)
