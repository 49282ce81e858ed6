"""An administrator issues and revokes the tokens of its agent's users."""

from collections.abc import Collection

from django.db.models import QuerySet
from django.utils import translation
from django.utils.translation import gettext as _

from agents import tokens
from agents.access import Actor
from agents.languages import language_of
from agents.models import ApiToken
from agents.team.authority import administrator, member
from common.errors import Refused
from common.locking import back_office_transaction
from common.mail import send_mail


def tokens_of(actor: Actor) -> QuerySet[ApiToken]:
    return ApiToken.objects.filter(membership__agent_id=actor.agent_id).select_related("membership__user")


@back_office_transaction()
def issue(actor: Actor, membership_id: int, name: str, scopes: Collection[str], days: int) -> str:
    """Return the secret. What the token does bears its holder's name, so the holder is told."""
    user, holder = administrator(actor), member(actor, membership_id)
    secret = tokens.issue_token(user, holder.user, holder.company, name=name, scopes=scopes, days=days)
    if holder.user != user:
        with translation.override(language_of(holder.user)):
            text = _("%(user)s has issued the API token “%(name)s”, which acts in your name for %(company)s.\n")
            facts = {"user": user, "name": name, "company": holder.company}
            send_mail(holder.user.email, _("An API token was issued in your name"), text % facts)
    return secret


@back_office_transaction()
def revoke(actor: Actor, token_id: int) -> None:
    user, token = administrator(actor), tokens_of(actor).filter(pk=token_id).first()
    if token is None:
        raise Refused("not_found", _("Your agent has no such token."), status=404)
    tokens.revoke_token(user, token)
