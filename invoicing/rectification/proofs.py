from collections.abc import Iterator

from django.db.models import Count, F, Max, Q

from common.proofs import proof
from invoicing import tax
from invoicing.models import BilledSide, Invoice, InvoiceLine
from invoicing.rectification.chain import Chain
from trading.models import Trade


@proof("Rectifications")
def find_wrong_chains() -> Iterator[str]:
    for original in Invoice.objects.filter(pk__in=Invoice.objects.values("original")).order_by("pk"):
        chain = Chain.of(original)
        due = sum(total.base + total.amount for total in tax.totals_by_rate(chain.standing))
        if chain.total != due:
            yield f"Invoice {original} and its rectifications come to {chain.total}, but as one invoice to {due}."
        for line in chain.standing:
            if line.sides and line.unit == InvoiceLine.Unit.MWH:
                volumes = Trade.objects.only("volume_mwh").in_bulk([trade_id for trade_id, _ in line.sides])
                if (volume := sum(volumes[trade_id].volume_mwh for trade_id, _ in line.sides)) != line.quantity:
                    yield f"Invoice {original}, as rectified, charges {line.quantity} MWh for trades of {volume}."


@proof("Billed trades")
def find_wrong_sides() -> Iterator[str]:
    later = BilledSide.objects.filter(trade__in=BilledSide.objects.filter(turn__gt=0).values("trade"))
    turns = later.values("trade__reference", "is_purchase").annotate(count=Count("pk"), last=Max("turn"))
    for side in turns.exclude(count=F("last") + 1):
        yield f"Trade {side['trade__reference']}: its charges and credits do not alternate."
    agent = F("line__invoice__agent")
    own = Q(is_purchase=True, trade__buyer=agent) | Q(is_purchase=False, trade__seller=agent)
    for reference, number in BilledSide.objects.exclude(own).values_list("trade__reference", "line__invoice__number"):
        yield f"Trade {reference} is on invoice {number}, whose agent did not make that side."
