"""What an agent must clear before it may leave a segment at its own request (rule 2.3)."""

from collections.abc import Callable, Iterable

from agents.models import Agent
from agents.withdrawal.models import Withdrawal

Finder = Callable[[Agent, str], Iterable[str]]
_finders: list[Finder] = []


def obstacle(find: Finder) -> Finder:
    """Register `find(agent, segment)` in a `receivers` module. It gives a sentence for each open position or debt."""
    _finders.append(find)
    return find


def obstacles_to(withdrawal: Withdrawal) -> list[str]:
    if withdrawal.ground != Withdrawal.Ground.REQUEST or not withdrawal.is_open:
        return []
    return [found for segment in withdrawal.segments for find in _finders for found in find(withdrawal.agent, segment)]
