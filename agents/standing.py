"""Whether an agent may trade, in the form that order entry needs: no query once it is cached."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, NamedTuple, Protocol

from django.utils.translation import gettext as _

from agents.models import Portfolio, SegmentAdmission
from common.errors import Refused
from common.revision import current_revision, per_revision
from products.venues import all_segments

if TYPE_CHECKING:
    from products.catalogue import Listing


class AdmittedPeriod(NamedTuple):
    segment: str
    start: date
    end: date  # excluded


class Condition(Protocol):
    """Something beyond admission that an agent must meet. It holds all that it needs, so `check` makes no query."""

    def check(self, listing: "Listing", side: str, day: date) -> None: ...


ConditionReader = Callable[[int], Condition]
_readers: list[ConditionReader] = []


def condition(read: ConditionReader) -> ConditionReader:
    """Register `read(agent_id)`. It may read only `@reference_data`, since its answer is cached."""
    _readers.append(read)
    return read


@dataclass(frozen=True)
class Standing:
    portfolios: dict[str, int]
    admissions: tuple[AdmittedPeriod, ...]
    conditions: tuple[Condition, ...] = ()

    @property
    def default_portfolio_id(self) -> int:
        """The oldest. Admission gives every agent one, so ask after `check`."""
        return min(self.portfolios.values())

    def check(self, listing: "Listing", side: str, day: date) -> None:
        """Refuse unless the agent may trade the listing on that day."""
        for segment, start, end in self.admissions:
            if segment == listing.segment and start <= day < end:
                for each in self.conditions:
                    each.check(listing, side, day)
                return
        detail = _("The agent is not admitted to the %(segment)s segment on %(day)s (rules 2.2.2 and 4.3.4).")
        raise Refused("not_admitted", detail % {"segment": listing.segment, "day": day}, status=403)


@per_revision
def standing_of(agent_id: int) -> Standing:
    portfolios = Portfolio.objects.filter(agent_id=agent_id).order_by("pk")
    return Standing(
        portfolios=dict(portfolios.values_list("name", "pk")),
        admissions=tuple(
            AdmittedPeriod(place.segment, place.admitted_on, place.withdrawn_on or date.max)
            for place in SegmentAdmission.objects.filter(agent_id=agent_id)
            if place.admitted_on
        ),
        conditions=tuple(read(agent_id) for read in _readers),
    )


class Obstacle(NamedTuple):
    """One reason why an agent cannot trade, wholly or in part. `code` is that of the refusal that an order meets."""

    code: str
    detail: str
    note: str = ""


Explainer = Callable[[int, date], Iterable[Obstacle]]
_explainers: list[Explainer] = []


def explains(explain: Explainer) -> Explainer:
    """Register `explain(agent_id, day)`, whose obstacles the agent sees on its Standing page. It may query."""
    _explainers.append(explain)
    return explain


def obstacles_of(agent_id: int, day: date) -> list[Obstacle]:
    return [obstacle for explain in _explainers for obstacle in explain(agent_id, day)]


@explains
def _admission(agent_id: int, day: date) -> Iterable[Obstacle]:
    periods = standing_of(current_revision(), agent_id).admissions
    for segment, start, end in periods:
        if day < start < end:
            detail = _("Your admission to %(segment)s takes effect on %(day)s (rule 2.2.2).")
            yield Obstacle("not_admitted", detail % {"segment": all_segments().get(segment, segment), "day": start})
    if all(period.end <= day for period in periods):
        yield Obstacle("not_admitted", _("You are not admitted to any segment (rules 2.2.2 and 2.3)."))
