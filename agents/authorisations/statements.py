"""What one file says of one area or segment, and what follows from it."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from agents.authorisations import timelines
from agents.authorisations.models import RIGHTS, Level, ListInUse
from agents.authorisations.scopes import agents_in
from agents.authorisations.timelines import Period, Timeline
from agents.models import Agent
from common import audit, clock
from common.models import User


@dataclass(frozen=True)
class Effect:
    """How an agent's rights change, from today on."""

    agent: Agent
    kind: str
    scope: str
    lost: Timeline
    restored: Timeline
    # Days beyond those that a first full list grants. Nobody took them away, so they are no disqualification.
    not_covered: Timeline


class Statement:
    """A full list takes the place of all that was said of `day` and later; an update, of its own periods alone."""

    def __init__(self, kind: str, scope: str, day: date, *, full: bool) -> None:
        self.kind, self.scope, self.day, self.full = kind, scope, day, full
        self.listed: dict[str, list[Period]] = defaultdict(list)
        self.agents = {agent.eic: agent for agent in agents_in(kind, scope)}
        self.in_use = ListInUse.objects.filter(kind=kind, scope=scope).first()
        self.stored: dict[str, Timeline] = {}
        for right in RIGHTS[kind].objects.filter(scope=scope):
            self.stored[right.eic] = (*self.stored.get(right.eic, ()), Period.of(right))

    def is_known(self, eic: str, period: Period) -> bool:
        stored = self.stored.get(eic, ())
        return timelines.overlay(stored, [period]) == stored

    def changes(self) -> dict[str, Timeline]:
        """The new timeline of each party that gets one."""
        changes = {}
        for eic in {*self.listed, *(self.stored if self.full else ()), *(self.agents if self.starts_use else ())}:
            stored = self.stored.get(eic, ())
            if (new := timelines.overlay(stored, [*self._taken_back(eic), *self.listed.get(eic, ())])) != stored:
                changes[eic] = new
        return changes

    @property
    def starts_use(self) -> bool:
        return self.full and (self.in_use is None or self.day < self.in_use.in_use_from)

    def store(self, user: User | None, changes: dict[str, Timeline]) -> list[Effect]:
        """In the caller's back-office transaction."""
        effects = self._effects(changes)
        model, eics = RIGHTS[self.kind], list(changes)
        for start in range(0, len(eics), 500):
            model.objects.filter(scope=self.scope, eic__in=eics[start : start + 500]).delete()
        model.objects.bulk_create(
            model(eic=eic, scope=self.scope, level=level, valid_from=first, valid_to=None if last == date.max else last)  # type: ignore[misc]
            for eic, timeline in changes.items()
            for first, last, level in timeline
        )
        if self.starts_use:
            days = {"in_use_from": self.day, "listed_for": self.day}
            ListInUse.objects.update_or_create(kind=self.kind, scope=self.scope, defaults=days)
            audit.record(user, "authorisation.lists_in_use", kind=self.kind, scope=self.scope, since=self.day)
        elif self.full:
            ListInUse.objects.filter(kind=self.kind, scope=self.scope).update(listed_for=self.day)
        for effect in effects:
            periods = {"lost": effect.lost + effect.not_covered, "restored": effect.restored}
            audit.record(user, "authorisation.changed", effect.agent, kind=self.kind, scope=self.scope, **periods)
        return effects

    def _taken_back(self, eic: str) -> list[Period]:
        """Kept as periods without authorisation, so that a later list is seen to restore them."""
        if not self.full:
            return []
        if self.starts_use and eic in self.agents and eic not in self.listed:
            return [Period(self.day, date.max, Level.NONE)]
        return [period._replace(level=Level.NONE) for period in timelines.since(self.stored.get(eic, ()), self.day)]

    def _effects(self, changes: dict[str, Timeline]) -> list[Effect]:
        today, effects = clock.today(), []
        in_use_from = self.in_use.in_use_from if self.in_use else None
        for eic, agent in self.agents.items():
            if eic not in changes and not self.starts_use:
                continue
            old = self.stored.get(eic, ())
            new = timelines.since(changes.get(eic, old), today)
            held = timelines.in_effect(old, in_use_from)
            lost, restored, not_covered = timelines.lowered(held, new), timelines.raised(old, new), Timeline()
            if self.starts_use:
                not_covered = timelines.lowered(timelines.overlay(held, new), timelines.in_effect(new, self.day))
            if lost or restored or not_covered:
                effects.append(Effect(agent, self.kind, self.scope, lost, restored, not_covered))
        return effects
