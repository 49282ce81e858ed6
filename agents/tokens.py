"""API tokens: issued once, stored as a hash, bound to a user and its company, scoped, and expiring."""

import hashlib
import secrets
from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import NamedTuple

from django.utils import timezone
from django.utils.translation import gettext as _

from agents.access import Actor, Right, actors_within, rights_of
from agents.models import Agent, ApiToken, Intermediary
from common import audit
from common.errors import BadInput, Refused
from common.instance import read_state
from common.locking import back_office_transaction
from common.models import User
from common.revision import per_revision

DEFAULT_DAYS = 365
MAX_DAYS = 730
HINT_LENGTH = 8


class Grant(NamedTuple):
    user_id: int
    agent_id: int | None
    intermediary_id: int | None
    rights: frozenset[Right]
    expires_at: datetime


@back_office_transaction()
def issue_token(
    user: User | None,
    holder: User,
    company: Agent | Intermediary,
    *,
    name: str = "",
    scopes: Iterable[str] | None = None,
    days: int = DEFAULT_DAYS,
) -> str:
    """Return the secret, which is never shown again. Without `scopes` it has the rights that its holder has today."""
    membership = company.memberships.filter(user=holder, user__is_active=True).first()
    if membership is None or not (held := rights_of(membership.roles)):
        raise Refused("no_access", _("This user does not act for %(agent)s.") % {"agent": company})
    wanted = set(held if scopes is None else scopes)
    if not wanted or not wanted <= held:
        raise BadInput(_("A token needs one or more of its user's rights: %s.") % ", ".join(sorted(held)))
    if not 1 <= days <= MAX_DAYS:
        raise BadInput(_("A token lasts from 1 to %d days.") % MAX_DAYS)
    secret = secrets.token_hex(24)
    now = timezone.now()
    token = ApiToken.objects.create(
        membership=membership,
        name=name,
        hint=secret[:HINT_LENGTH],
        digest=digest_of(secret),
        scopes=sorted(wanted),
        issued_at=now,
        expires_at=now + timedelta(days=days),
    )
    audit.record(user, "token.issued", company, token=token.pk, holder=holder.pk, scopes=token.scopes, days=days)
    return secret


@back_office_transaction()
def revoke_token(user: User | None, token: ApiToken) -> None:
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(user, "token.revoked", token.membership.company, token=token.pk)


def actors_of_token(secret: str) -> tuple[Actor, ...]:
    """Who presents this secret, for each agent that it reaches today. Once cached, it costs one plain query."""
    state = read_state()
    grant = _grant_of(state.revision, digest_of(secret))
    if grant is None or timezone.now() >= grant.expires_at:
        return ()
    return actors_within(state, grant.user_id, grant.agent_id, grant.intermediary_id, grant.rights)


def actor_of_token(secret: str) -> Actor | None:
    return next(iter(actors_of_token(secret)), None)


@per_revision
def _grant_of(digest: str) -> Grant | None:
    tokens = ApiToken.objects.filter(digest=digest, revoked_at=None, membership__user__is_active=True)
    token = tokens.select_related("membership").first()
    if token is None:
        return None
    membership = token.membership
    rights = rights_of(membership.roles) & {Right(scope) for scope in token.scopes}
    return Grant(membership.user_id, membership.agent_id, membership.intermediary_id, rights, token.expires_at)


def digest_of(secret: str) -> str:
    # A fast hash is enough: the secret is 192 random bits, not a password.
    return hashlib.sha256(secret.encode()).hexdigest()
