from collections import Counter
from collections.abc import Iterator

from django.utils.translation import gettext as _

from agents.models import Agent
from agents.withdrawal.obstacles import obstacle
from clearing.spot_settlement.statements import trades_to_reverse, unbilled_trades, unpaid
from products.switching.objections import objection
from trading.cover import guaranteed_segments
from trading.models import Trade


@obstacle
def unsettled_business(agent: Agent, segment: str) -> Iterator[str]:
    """Rule 2.3: positions cleared and commitments satisfied."""
    if segment not in guaranteed_segments():
        return
    own = Trade.objects.of_agent(agent.pk).filter(contract__segment=segment)
    positions: Counter[str] = Counter()
    for trade in (own & unbilled_trades()).select_related("contract"):
        positions[trade.contract.code] += trade.volume_mwh if trade.buyer_id == agent.pk else -trade.volume_mwh
    for code, mwh in sorted(positions.items()):
        yield _("Its position in %(product)s, of %(mwh)s MWh net, is not yet settled.") % {"product": code, "mwh": mwh}
    for trade in trades_to_reverse().filter(pk__in=own):
        yield _("The cancelled trade %s has yet to be reversed on a statement.") % trade
    for statement in unpaid().filter(agent=agent).select_related("period"):
        yield _("Its statement of collections and payments for %s is unpaid.") % statement.period


@objection
def unsettled_cash(segment: str) -> Iterator[str]:
    if segment not in guaranteed_segments():
        return
    if count := sum(
        each.filter(contract__segment=segment).count() for each in (unbilled_trades(), trades_to_reverse())
    ):
        yield _("Trades that await a statement of collections and payments: %d.") % count
    if count := unpaid().count():
        yield _("Unpaid statements of collections and payments: %d.") % count
