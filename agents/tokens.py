"""API tokens: issued once, stored as a hash, bound to a user and an agent, scoped, and expiring."""

import hashlib
import secrets
from collections.abc import Iterable
from datetime import datetime, timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from agents.access import Actor, Right, actor_for, rights_of
from agents.models import Agent, ApiToken, Membership
from common import audit
from common.errors import BadInput, Refused
from common.locking import back_office_transaction
from common.models import User
from common.revision import current_revision, per_revision

DEFAULT_DAYS = 365
MAX_DAYS = 730
HINT_LENGTH = 8


@back_office_transaction()
def issue_token(
    user: User | None,
    holder: User,
    agent: Agent,
    *,
    name: str = "",
    scopes: Iterable[str] | None = None,
    days: int = DEFAULT_DAYS,
) -> str:
    """Return the secret, which is never shown again. Without `scopes` it has the rights that its holder has today."""
    held = actor_for(holder, agent).rights
    if not held:
        raise Refused("no_access", _("This user does not act for %(agent)s.") % {"agent": agent})
    wanted = set(held if scopes is None else scopes)
    if not wanted or not wanted <= held:
        raise BadInput(_("A token needs one or more of its user's rights: %s.") % ", ".join(sorted(held)))
    if not 1 <= days <= MAX_DAYS:
        raise BadInput(_("A token lasts from 1 to %d days.") % MAX_DAYS)
    secret = secrets.token_hex(24)
    now = timezone.now()
    token = ApiToken.objects.create(
        membership=Membership.objects.get(user=holder, agent=agent),
        name=name,
        hint=secret[:HINT_LENGTH],
        digest=_digest(secret),
        scopes=sorted(wanted),
        issued_at=now,
        expires_at=now + timedelta(days=days),
    )
    audit.record(user, "token.issued", agent, token=token.pk, holder=holder.pk, scopes=token.scopes, days=days)
    return secret


@back_office_transaction()
def revoke_token(user: User | None, token: ApiToken) -> None:
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(user, "token.revoked", token.membership.agent, token=token.pk)


def actor_of_token(secret: str) -> Actor | None:
    """Who presents this secret, if it is in force. Once cached, it costs one plain query."""
    grant = _grant_of(current_revision(), _digest(secret))
    if grant is None:
        return None
    actor, expires_at = grant
    return actor if timezone.now() < expires_at else None


@per_revision
def _grant_of(digest: str) -> tuple[Actor, datetime] | None:
    tokens = ApiToken.objects.filter(digest=digest, revoked_at=None, membership__user__is_active=True)
    token = tokens.select_related("membership").first()
    if token is None:
        return None
    membership = token.membership
    rights = rights_of(membership.roles) & {Right(scope) for scope in token.scopes}
    return Actor(membership.user_id, membership.agent_id, rights), token.expires_at


def _digest(secret: str) -> str:
    # A fast hash is enough: the secret is 192 random bits, not a password.
    return hashlib.sha256(secret.encode()).hexdigest()
