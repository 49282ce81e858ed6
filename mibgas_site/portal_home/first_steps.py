"""What a new user should do first. Nobody ticks a step: each is read from the records."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.translation import gettext as _

from agents.access import Actor, AgentRole, Right, owned_by
from agents.models import Agent, Membership
from agents.sign_in.authenticator import device_of
from common.models import User
from trading import own_limits
from trading.models import Order
from trading.otc.access import visible_to


class Step(NamedTuple):
    title: str
    reason: str
    url_name: str
    done: bool


def first_steps(user: User, actor: Actor) -> list[Step]:
    """Only those that this user has the right to take."""
    steps = [
        Step(
            _("Protect your sign-in"),
            _("With an authenticator app, a stolen password is not enough to act in your name."),
            "public:security",
            device_of(user) is not None,
        )
    ]
    if actor.may(Right.ADMINISTER):
        steps += _of_administrator(actor)
    if actor.may(Right.TRADE):
        steps += _of_trader(actor)
    if actor.is_broker:
        steps += _of_broker(actor)
    return steps


def _of_administrator(actor: Actor) -> Iterator[Step]:
    members = Membership.objects.filter(agent_id=actor.agent_id, user__is_active=True)
    held = {role for roles in members.values_list("roles", flat=True) for role in roles}
    yield Step(
        _("Give someone the trader's role"),
        _("Only a trader can send orders."),
        "portal:users",
        AgentRole.TRADER in held,
    )
    yield Step(
        _("Choose who sees the invoices"),
        _("Invoices are shown only to users with the Invoices role."),
        "portal:users",
        AgentRole.INVOICES in held,
    )
    yield Step(
        _("Give your company's bank account"),
        _("The operator then knows where to send a refund."),
        "portal:company",
        Agent.objects.filter(pk=actor.agent_id).exclude(iban="").exists(),
    )


def _of_trader(actor: Actor) -> Iterator[Step]:
    yield Step(
        _("Set your own limits"),
        _("You are then asked before an order with an unusual price or quantity goes in."),
        "portal:limits",
        bool(own_limits.current_and_coming(actor.agent_id)),
    )
    yield Step(
        _("Send your first order"),
        _("Choose a contract on the trading screen, and fill in the ticket."),
        "portal:trading",
        owned_by(actor, Order.objects.all()).exists(),
    )


def _of_broker(actor: Actor) -> Iterator[Step]:
    yield Step(
        _("Register your first trade"),
        _("You can register trades for the agents that have given you a power."),
        "portal:otc_new",
        visible_to(actor).exists(),
    )
