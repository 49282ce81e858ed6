from collections.abc import Iterator

from common.money import round_half_up_to_cent
from common.proofs import proof
from invoicing import numbering, tax
from invoicing.models import Invoice

proof("Invoice numbers")(numbering.find_faults)


@proof("Invoice totals")
def find_wrong_totals() -> Iterator[str]:
    for invoice in Invoice.objects.order_by("id").prefetch_related("lines").iterator(chunk_size=500):
        lines = list(invoice.lines.all())
        for line in lines:
            if line.amount != round_half_up_to_cent(line.quantity * line.unit_price):
                yield f"Invoice {invoice}: line {line.position} is not its quantity times its price."
        net = sum(line.amount for line in lines)
        vat = sum(total.amount for total in tax.totals_by_rate(lines))
        for name, stated, due in (
            ("net", invoice.net, net),
            ("VAT", invoice.vat, vat),
            ("total", invoice.total, net + vat),
        ):
            if stated != due:
                yield f"Invoice {invoice}: its {name} is {stated}, but its lines give {due}."
