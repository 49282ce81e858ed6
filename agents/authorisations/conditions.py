"""The check on every order (rule 4.3.4; annex 4.4)."""

from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from agents.authorisations.models import RIGHTS, Kind, Level, ListInUse
from agents.authorisations.timelines import Period, Timeline, in_effect
from agents.models import Agent
from common.errors import Refused
from products.catalogue import Listing


@dataclass(frozen=True)
class Restrictions:
    """The periods in which an agent is not fully authorised, by balancing area and by segment."""

    areas: dict[str, Timeline]
    segments: dict[str, Timeline]

    def check(self, listing: Listing, side: str, day: date) -> None:
        if listing.bilateral:
            return
        for first, last, _level in self.segments.get(listing.segment, ()):
            if first <= day <= last:
                detail = _("The CCP has not authorised the agent to trade on %s (rule 2.4; annex 4.4 and 5.2).")
                raise Refused("not_authorised_by_ccp", detail % day, status=403)
        for first, last, level in self.areas.get(listing.place, ()):
            if first <= listing.last_delivery and listing.first_delivery <= last:
                facts = {"area": listing.place, "day": max(first, listing.first_delivery)}
                if level == Level.NONE:
                    detail = _("The agent is not authorised in %(area)s for delivery on %(day)s (rule 4.3.4).")
                    raise Refused("not_authorised", detail % facts, status=403)
                if side == "sell":
                    detail = _(
                        "The agent's authorisation in %(area)s for delivery on %(day)s is partial, "
                        "so it may not sell (rule 2.4)."
                    )
                    raise Refused("sales_not_authorised", detail % facts, status=403)


def restrictions_of(agent_id: int) -> Restrictions:
    return Restrictions(_restricted(Kind.AREAS, agent_id), _restricted(Kind.CCP, agent_id))


def _restricted(kind: str, agent_id: int) -> dict[str, Timeline]:
    in_use = dict(ListInUse.objects.filter(kind=kind).values_list("scope", "in_use_from"))
    rights = list(RIGHTS[kind].objects.filter(eic__in=Agent.objects.filter(pk=agent_id).values("eic")))
    restricted = {}
    for scope in sorted({*in_use, *(right.scope for right in rights)}):
        stated = tuple(Period.of(right) for right in rights if right.scope == scope)
        restricted[scope] = tuple(each for each in in_effect(stated, in_use.get(scope)) if each.level != Level.TOTAL)
    return restricted
