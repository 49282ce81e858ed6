"""Who a bilateral trade's parties are, and their settlement instructions as they stood when it was made."""

from collections.abc import Iterable
from typing import NamedTuple, TypedDict

from agents.models import Agent
from trading.confirmations.instructions import FIELDS
from trading.confirmations.models import Confirmation, SettlementInstructions
from trading.credit.segments import bilateral_segments
from trading.models import Trade


class Party(TypedDict):
    name: str
    eic: str
    lei: str
    # None if it had lodged none.
    settlement: dict[str, str] | None


class Parties(NamedTuple):
    buyer: Party
    seller: Party

    def facing(self, side: str) -> Party:
        return self.seller if side == "buy" else self.buyer


def parties_of(trades: Iterable[Trade]) -> dict[int, Parties]:
    """By the trade's id. Trades of other segments stay anonymous: they are left out, and cost no query."""
    segments = bilateral_segments()
    named = {trade.pk: trade for trade in trades if trade.contract.segment in segments}
    if not named:
        return {}
    found = {pk: Parties(each.buyer, each.seller) for pk, each in Confirmation.objects.in_bulk(list(named)).items()}
    if fresh := [trade for pk, trade in named.items() if pk not in found]:
        agents = Agent.objects.in_bulk({party for trade in fresh for party in (trade.buyer_id, trade.seller_id)})
        versions = list(SettlementInstructions.objects.filter(agent__in=list(agents)).order_by("-pk"))
        for trade in fresh:
            found[trade.pk] = Parties(
                *(_party(agents[pk], trade, versions) for pk in (trade.buyer_id, trade.seller_id))
            )
    return found


def _party(agent: Agent, trade: Trade, newest_first: list[SettlementInstructions]) -> Party:
    held = next((each for each in newest_first if each.agent_id == agent.pk and each.after_trade < trade.pk), None)
    settlement = {name: getattr(held, name) for name in FIELDS} if held else None
    return Party(name=agent.name, eic=agent.eic, lei=agent.lei, settlement=settlement)
