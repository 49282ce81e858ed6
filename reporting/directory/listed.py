"""The list of agents and market makers (rule 7.4): all that is public about them."""

from collections import defaultdict
from dataclasses import dataclass

from agents.countries import country_name
from agents.models import Agent, SegmentAdmission
from common import clock
from products.switching.running import running_segments
from products.venues import all_segments
from trading.market_making.agreements import current_market_makers


@dataclass(frozen=True)
class ListedAgent:
    name: str
    eic: str
    country: str
    segments: list[str]
    is_market_maker: bool

    @property
    def country_name(self) -> str:
        return self.country and country_name(self.country)

    @property
    def segment_names(self) -> list[str]:
        names = all_segments()
        return [str(names[code]) for code in self.segments]


def listed_agents() -> list[ListedAgent]:
    """Those with a place in a running segment today. A suspension is not public, and removes nobody."""
    today = clock.today()
    places = SegmentAdmission.objects.filter(admitted_on__lte=today, segment__in=list(running_segments()))
    segments = defaultdict(list)
    for agent_id, segment in (
        places.exclude(withdrawn_on__lte=today).order_by("segment").values_list("agent", "segment")
    ):
        segments[agent_id].append(segment)
    makers = set(current_market_makers(today).values_list("pk", flat=True))
    return [
        ListedAgent(agent.name, agent.eic, agent.country, segments[agent.pk], agent.pk in makers)
        for agent in Agent.objects.filter(status=Agent.Status.ADMITTED)
        if agent.pk in segments
    ]
