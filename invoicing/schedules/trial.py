"""What a past month would have cost each agent under a review's fees. Nothing here writes."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from django.utils.translation import gettext as _

from agents.models import Agent
from common import clock
from common.errors import BadFields
from common.money import round_half_up_to_cent
from common.months import last_day
from invoicing.models import Fee
from invoicing.monthly_fees import MonthlyFees
from invoicing.schedule import Schedule
from invoicing.schedules.models import FeeReview

COLUMNS = ("agent_eic", "agent_name", "net", "net_with_review", "difference")


@dataclass(frozen=True)
class Comparison:
    """Without VAT."""

    before: Decimal
    after: Decimal

    @property
    def difference(self) -> Decimal:
        return self.after - self.before

    @property
    def percent(self) -> Decimal | None:
        return round_half_up_to_cent(100 * self.difference / self.before) if self.before else None


@dataclass(frozen=True)
class Trial:
    by_agent: list[tuple[Agent, Comparison]]
    warnings: list[str]

    @property
    def total(self) -> Comparison:
        before = sum((each.before for _agent, each in self.by_agent), Decimal("0.00"))
        return Comparison(before, sum((each.after for _agent, each in self.by_agent), Decimal("0.00")))

    def table(self) -> list[tuple[Any, ...]]:
        rows = ((agent.eic, agent.name, each.before, each.after, each.difference) for agent, each in self.by_agent)
        return [COLUMNS, *rows]


def check_has_ended(month: date) -> None:
    if last_day(month) >= clock.today():
        raise BadFields({"month": _("Choose a month that has ended.")})


def try_on(review: FeeReview, month: date, progress: Callable[[int, int], None] = lambda done, total: None) -> Trial:
    """The largest rise comes first."""
    check_has_ended(month)
    actual, proposed = MonthlyFees(month), MonthlyFees(month, _as_if_in_force(review, month.replace(day=1)))
    by_agent, warnings = [], []
    agents = list(actual.agents())
    for done, agent in enumerate(agents):
        progress(done, len(agents))
        comparison = Comparison(_net(actual, agent), _net(proposed, agent))
        if comparison.before or comparison.after:
            by_agent.append((agent, comparison))
        warnings += [f"{agent}: {obstacle}" for obstacle in actual.obstacles(agent)]
    by_agent.sort(key=lambda row: (-row[1].difference, row[0].name))
    return Trial(by_agent, warnings + proposed.warnings())


def _as_if_in_force(review: FeeReview, since: date) -> Schedule:
    """The whole schedule as it will stand on the review's first day, moved back in time."""
    rows = [*Schedule.up_to(review.valid_from).in_force_on(review.valid_from), *review.proposed_fees()]
    amounts = {(fee.kind, fee.segment, fee.family): fee.amount for fee in rows}
    return Schedule(
        Fee(kind=kind, segment=segment, family=family, amount=amount, valid_from=since)
        for (kind, segment, family), amount in amounts.items()
    )


def _net(fees: MonthlyFees, agent: Agent) -> Decimal:
    draft = fees.draft_for(agent)
    return draft.net if draft else Decimal("0.00")
