"""In whose name someone registers, and which registrations it sees."""

from django.utils.translation import gettext as _

from agents.access import Actor, Right, owned_by
from agents.models import Agent, Intermediary
from common.errors import Refused
from common.models import User
from trading.models import OtcRegistration
from trading.models.otc import OtcRegistrationQuerySet

Registrant = Agent | Intermediary


def is_broker(actor: Actor) -> bool:
    return actor.may(Right.REGISTER_OTC)


def may_register(actor: Actor) -> bool:
    return is_broker(actor) or actor.may(Right.TRADE)


def registrant_of(actor: Actor) -> Registrant:
    if not may_register(actor):
        raise Refused("permission_denied", _("This user may not register OTC trades (rule 4.1.1)."), status=403)
    if is_broker(actor) and actor.intermediary_id:
        return Intermediary.objects.get(pk=actor.intermediary_id)
    return Agent.objects.get(pk=actor.agent_id)


def user_of(actor: Actor) -> User | None:
    return User.objects.get(pk=actor.user_id) if actor.user_id else None


def made_by(actor: Actor, registration: OtcRegistration) -> bool:
    if is_broker(actor):
        return registration.broker_id == actor.intermediary_id
    return registration.registering_agent_id == actor.agent_id


def visible_to(actor: Actor) -> OtcRegistrationQuerySet:
    """An agent sees those to which it is a party; a broker, those that it made."""
    registrations = OtcRegistration.objects.in_full()
    if is_broker(actor) and actor.intermediary_id:
        return registrations.filter(broker_id=actor.intermediary_id)
    return owned_by(actor, registrations)
