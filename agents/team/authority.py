"""Who may manage an agent's users."""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from agents.access import Actor, Right, rights_of
from agents.models import Membership
from common.errors import Refused
from common.models import User


def members_of(actor: Actor) -> QuerySet[Membership]:
    return Membership.objects.filter(agent_id=actor.agent_id).select_related("user", "agent")


def administrator(actor: Actor) -> User:
    """The acting user, if it is still the agent's own administrator. A power of representation is not enough."""
    own = members_of(actor).filter(user__pk=actor.user_id or 0, user__is_active=True).first()
    if own is None or not actor.may(Right.ADMINISTER) or Right.ADMINISTER not in rights_of(own.roles):
        raise Refused("permission_denied", _("Only the agent’s own administrator manages its users."), status=403)
    return own.user


def member(actor: Actor, membership_id: int) -> Membership:
    if found := members_of(actor).filter(pk=membership_id).first():
        return found
    raise Refused("not_found", _("Your agent has no such user."), status=404)
