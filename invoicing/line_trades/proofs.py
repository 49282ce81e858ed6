from collections.abc import Iterator

from django.db.models import Count, F, Q, Sum

from common.proofs import proof
from invoicing.models import BilledSide, Invoice, InvoiceLine


@proof("Trades behind invoice lines")
def find_wrongly_billed_trades() -> Iterator[str]:
    """Each side is on one monthly invoice at most, that of its agent and month, and lines charge just their sides."""
    sides = BilledSide.objects.filter(line__invoice__kind=Invoice.Kind.MONTHLY)
    doubles = sides.values("trade__reference", "is_purchase").annotate(times=Count("pk")).filter(times__gt=1)
    for double in doubles.iterator():
        yield f"Trade {double['trade__reference']} is billed {double['times']} times to one party."

    agent = F("line__invoice__agent")
    own = Q(is_purchase=True, trade__buyer=agent) | Q(is_purchase=False, trade__seller=agent)
    in_period = Q(trade__day__range=(F("line__invoice__period_start"), F("line__invoice__period_end")))
    strays = sides.exclude(own & in_period).values_list("line__invoice__number", "trade__reference")
    for number, reference in strays.iterator():
        yield f"Invoice {number} bills trade {reference}, which is another agent's or another month's."

    kinds = [InvoiceLine.Kind.TRADING, InvoiceLine.Kind.OTC]
    lines = InvoiceLine.objects.filter(invoice__kind=Invoice.Kind.MONTHLY, kind__in=kinds)
    volumes = lines.annotate(traded=Sum("sides__trade__volume_mwh", default=0))
    for number, position, charged, traded in volumes.values_list(
        "invoice__number", "position", "quantity", "traded"
    ).iterator():
        if charged != traded:
            yield f"Invoice {number}: line {position} charges {charged} MWh, but its trades come to {traded}."
