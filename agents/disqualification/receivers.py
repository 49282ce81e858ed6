"""Makes disqualifications part of an agent's standing."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from agents.disqualification.models import Disqualification
from agents.disqualification.operations import unlifted
from agents.standing import Obstacle, condition, explains
from common.errors import Refused
from products.listings import Listing

CODE = "disqualified"


@dataclass(frozen=True)
class NotDisqualified:
    disqualifications: tuple[Disqualification, ...]

    def check(self, listing: Listing, side: str, day: date) -> None:
        for each in self.disqualifications:
            if each.bars(listing, side, day):
                raise Refused(CODE, each.explanation, status=403)


@condition
def not_disqualified(agent_id: int) -> NotDisqualified:
    return NotDisqualified(tuple(unlifted().filter(agent_id=agent_id)))


@explains
def disqualifications(agent_id: int, day: date) -> Iterator[Obstacle]:
    for each in unlifted().filter(agent_id=agent_id).exclude(last_day__lt=day):
        yield Obstacle(CODE, each.explanation, _("Grounds: %s") % each.reason)
