"""Who may do what for which agent, and which records are an agent's own."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from typing import Any, NamedTuple, TypeVar

from django.db.models import QuerySet

from agents.models import Agent, AgentRole, Intermediary, IntermediaryRole, Membership, Power, RateLimit
from common import clock
from common.instance import InstanceState
from common.models import User
from common.revision import current_revision, per_revision

__all__ = [
    "Actor",
    "AgentRole",
    "Right",
    "actor_for",
    "actors_of",
    "actors_within",
    "owned_by",
    "principals_of",
    "rates_of",
    "rights_of",
]

Records = TypeVar("Records", bound=QuerySet[Any])


class Right(StrEnum):
    READ = "read"  # market data, and the agent's own orders and trades
    TRADE = "trade"
    RISK = "risk"  # the kill switch
    INVOICES = "invoices"
    ADMINISTER = "administer"
    REGISTER_OTC = "register_otc"  # a broker's only right: it shows nothing of the agent's


ROLE_RIGHTS: dict[str, set[Right]] = {
    AgentRole.ADMINISTRATOR: {Right.READ, Right.RISK, Right.ADMINISTER},
    AgentRole.TRADER: {Right.READ, Right.TRADE},
    AgentRole.RISK_OFFICER: {Right.READ, Right.RISK},
    AgentRole.INVOICES: {Right.INVOICES},
    AgentRole.READ_ONLY: {Right.READ},
    IntermediaryRole.BROKER: {Right.REGISTER_OTC},
}


class Rates(NamedTuple):
    """An agent's own rate limits, a second. `None` is the operator's default."""

    orders: int | None = None
    reads: int | None = None


@dataclass(frozen=True)
class Actor:
    """Someone acting for one agent. No user means the system."""

    user_id: int | None
    agent_id: int
    rights: frozenset[Right]
    # The company through whose power the user acts, if it is not the agent's own user.
    intermediary_id: int | None = None
    # Cached with the rights, so that the rate limit needs no query of its own.
    rates: Rates = field(default=Rates(), compare=False)
    # The agent's, by which a request names it.
    eic: str = field(default="", compare=False)

    @property
    def is_broker(self) -> bool:
        return Right.REGISTER_OTC in self.rights

    @property
    def representative_id(self) -> int | None:
        """The company that acts in the agent's name (rule 2.2.4). A broker acts in its own."""
        return None if self.is_broker else self.intermediary_id

    def may(self, right: Right | str) -> bool:
        return right in self.rights


def rights_of(roles: Iterable[str]) -> frozenset[Right]:
    return frozenset(right for role in roles for right in ROLE_RIGHTS[role])


def actors_of(revision: int, user_id: int, today: date | None = None) -> tuple[Actor, ...]:
    """One for each agent that the user may act for today: its own company first, then by the age of the power."""
    actors = []
    for agent_id, intermediary_id, rights in _memberships_of(revision, user_id):
        if agent_id is not None:
            actors.append(_actor(revision, user_id, agent_id, rights))
        elif intermediary_id is not None:
            principals = principals_of(revision, intermediary_id, today or clock.today())
            actors += [_actor(revision, user_id, each, rights, intermediary_id) for each in principals]
    return tuple(actors)


def actors_within(
    state: InstanceState, user_id: int, agent_id: int | None, intermediary_id: int | None, scopes: frozenset[Right]
) -> tuple[Actor, ...]:
    """The actors that come of the user's place in one company, with no right beyond `scopes`: a token's."""
    if agent_id is not None:
        return (_actor(state.revision, user_id, agent_id, scopes),)
    actors = actors_of(state.revision, user_id, clock.now(state).date())
    return tuple(
        replace(each, rights=each.rights & scopes) for each in actors if each.intermediary_id == intermediary_id
    )


def _actor(
    revision: int, user_id: int, agent_id: int, rights: frozenset[Right], intermediary_id: int | None = None
) -> Actor:
    eic, status = _identity_of(revision, agent_id)
    if status == Agent.Status.WITHDRAWN:
        rights &= {Right.INVOICES}  # rule 6.2.5
    # A broker must not get the allowance of an agent that gave it a power.
    rates = Rates() if Right.REGISTER_OTC in rights else rates_of(revision, agent_id)
    return Actor(user_id, agent_id, rights, intermediary_id, rates, eic)


@per_revision
def _identity_of(agent_id: int) -> tuple[str, str]:
    return Agent.objects.values_list("eic", "status").get(pk=agent_id)


@per_revision
def rates_of(agent_id: int) -> Rates:
    own = RateLimit.objects.filter(agent_id=agent_id).values_list("orders_per_second", "reads_per_second").first()
    return Rates(*own) if own else Rates()


@per_revision
def principals_of(intermediary_id: int, day: date) -> tuple[int, ...]:
    """The agents whose powers to the intermediary are in force on that day."""
    powers = Power.objects.filter(intermediary_id=intermediary_id).select_related("agent", "intermediary__agent")
    return tuple(power.agent_id for power in powers.order_by("pk") if power.in_force_on(day))


@per_revision
def _memberships_of(user_id: int) -> tuple[tuple[int | None, int | None, frozenset[Right]], ...]:
    memberships = Membership.objects.filter(user_id=user_id, user__is_active=True).select_related("intermediary")
    held = [each for each in memberships.order_by("pk") if each.roles]
    own_agents = {each.agent_id for each in held}

    def counts(intermediary: Intermediary | None) -> bool:
        # Whoever leaves a representing agent stops acting for those that it represents, too.
        return intermediary is None or intermediary.agent_id is None or intermediary.agent_id in own_agents

    return tuple(
        (each.agent_id, each.intermediary_id, rights_of(each.roles)) for each in held if counts(each.intermediary)
    )


def actor_for(user: User, agent: Agent) -> Actor:
    """The user's rights for the agent: none, if it does not act for that agent."""
    actors = actors_of(current_revision(), user.pk)
    return next((actor for actor in actors if actor.agent_id == agent.pk), Actor(user.pk, agent.pk, frozenset()))


def owned_by(actor: Actor, queryset: Records) -> Records:
    """The actor's agent's share of the records. Records that do not say whose they are cannot be shown to an agent."""
    if hasattr(queryset, "of_agent"):
        own = queryset.of_agent(actor.agent_id)
    elif any(each.name == "agent" and each.related_model is Agent for each in queryset.model._meta.fields):
        own = queryset.filter(agent_id=actor.agent_id)
    else:
        raise TypeError(f"{queryset.model.__name__} has neither an `agent` field nor a queryset with `of_agent`")
    return own if actor.rights - {Right.REGISTER_OTC} else own.none()
