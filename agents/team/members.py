"""Inviting an agent's users, changing their roles and removing them."""

from collections.abc import Collection

from django.utils.translation import gettext as _

from agents import users
from agents.access import Actor
from agents.certificates.models import ClientCertificate
from agents.certificates.revocation import revoke
from agents.models import Agent, AgentRole, Membership
from agents.team import invitations
from agents.team.authority import administrator, member, members_of
from agents.team.models import Invitation
from common.errors import BadFields, Refused
from common.locking import back_office_transaction


@back_office_transaction()
def invite(
    actor: Actor, username: str, email: str, roles: Collection[str], first_name: str = "", last_name: str = ""
) -> Membership:
    user = administrator(actor)
    if not email:
        raise BadFields({"email": _("The invitation needs an address.")})
    if twin := members_of(actor).filter(user__email__iexact=email).exclude(roles=[]).first():
        raise BadFields({"email": _("Your user %s has this address.") % twin})
    agent = Agent.objects.get(pk=actor.agent_id)
    person = users.add_user(user, agent, username, roles, email=email, first_name=first_name, last_name=last_name)
    membership = members_of(actor).get(user=person)
    invitations.send(user, membership)
    return membership


@back_office_transaction()
def invite_again(actor: Actor, membership_id: int) -> None:
    invitations.send(administrator(actor), member(actor, membership_id))


@back_office_transaction()
def change_roles(actor: Actor, membership_id: int, roles: Collection[str]) -> None:
    """Roles for a removed user bring it back, with a new invitation."""
    user, membership = administrator(actor), member(actor, membership_id)
    if not roles:
        raise BadFields({"roles": _("Choose at least one role, or remove the user.")})
    if AgentRole.ADMINISTRATOR not in roles:
        _keep_an_administrator(actor, membership)
    was_removed = not membership.roles
    users.set_roles(user, membership, roles)
    if was_removed and invitations.awaits_password(membership):
        invitations.send(user, membership)


@back_office_transaction()
def remove(actor: Actor, membership_id: int) -> None:
    """Its access, tokens and invitation end at once. Its name stays on what it did, and the agent's orders stay."""
    user, membership = administrator(actor), member(actor, membership_id)
    if not membership.roles:
        raise Refused("already_removed", _("This user has been removed already."), status=409)
    _keep_an_administrator(actor, membership)
    users.set_roles(user, membership, [])
    Invitation.objects.filter(membership=membership).delete()
    person = membership.user
    if not (person.is_staff or person.is_superuser or person.memberships.exclude(roles=[]).exists()):
        # Sessions are tied to the password, so none comes back to life should the user be given a role again.
        person.set_unusable_password()
        person.save(update_fields=["password"])
        for certificate in ClientCertificate.objects.filter(user=person, revoked_at=None):
            revoke(user, certificate, ClientCertificate.Reason.POWERS_REVOKED)


def _keep_an_administrator(actor: Actor, leaving: Membership) -> None:
    # The acting administrator is evidently able to sign in. Another counts only once it has a password.
    if leaving.user_id != actor.user_id:
        return
    others = members_of(actor).filter(user__is_active=True).exclude(pk=leaving.pk)
    if not any(AgentRole.ADMINISTRATOR in each.roles and each.user.has_usable_password() for each in others):
        detail = _("You are the last administrator who can sign in. Make someone else an administrator first.")
        raise Refused("last_administrator", detail, status=409)
