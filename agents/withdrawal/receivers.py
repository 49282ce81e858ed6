"""While a withdrawal is under way, the agent cannot trade in its segments (rules 2.3 and 2.4.1)."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from agents.standing import Obstacle, condition, explains
from agents.withdrawal.models import Withdrawal
from common.errors import Refused
from products.catalogue import Listing


@dataclass(frozen=True)
class NotWithdrawing:
    segments: frozenset[str]

    def check(self, listing: Listing, side: str, day: date) -> None:
        if listing.segment in self.segments:
            detail = _("The agent is withdrawing from the %s segment, so its right to trade is suspended (rule 2.3).")
            raise Refused("withdrawing", detail % listing.segment, status=403)


@condition
def not_withdrawing(agent_id: int) -> NotWithdrawing:
    under_way = Withdrawal.objects.filter(agent_id=agent_id, status=Withdrawal.Status.UNDER_WAY)
    return NotWithdrawing(frozenset(segment for each in under_way for segment in each.segments))


@explains
def withdrawing(agent_id: int, day: date) -> Iterator[Obstacle]:
    for each in Withdrawal.objects.filter(agent_id=agent_id, status=Withdrawal.Status.UNDER_WAY):
        detail = _("You withdraw from %(segments)s on %(day)s, so your right to trade there is suspended (rule 2.3).")
        yield Obstacle("withdrawing", detail % {"segments": each.segment_names, "day": each.effective_on})
