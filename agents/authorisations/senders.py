"""The tokens with which a technical manager or the CCP sends its files."""

import secrets
from collections.abc import Iterable
from datetime import timedelta

from django.utils import timezone
from django.utils.translation import gettext as _

from agents.authorisations.models import FileSender
from agents.authorisations.scopes import scopes_of
from agents.tokens import digest_of
from common import audit
from common.errors import BadFields
from common.locking import back_office_transaction
from common.models import User

DEFAULT_DAYS, MAX_DAYS = 365, 730


@back_office_transaction()
def add_sender(user: User | None, name: str, kind: str, scopes: Iterable[str], days: int = DEFAULT_DAYS) -> str:
    """Return the secret, which is never shown again."""
    wanted, possible = sorted(set(scopes)), scopes_of(kind)
    if not wanted or not possible.keys() >= set(wanted):
        raise BadFields({"scopes": _("Such a sender speaks for one or more of: %s.") % ", ".join(possible)})
    if not 1 <= days <= MAX_DAYS:
        raise BadFields({"days": _("A token lasts from 1 to %d days.") % MAX_DAYS})
    secret, expires_at = secrets.token_hex(24), timezone.now() + timedelta(days=days)
    sender = FileSender.objects.create(
        name=name, kind=kind, scopes=wanted, hint=secret[:8], digest=digest_of(secret), expires_at=expires_at
    )
    audit.record(user, "sender.added", sender, kind=kind, scopes=wanted, days=days)
    return secret


@back_office_transaction()
def revoke_sender(user: User | None, sender: FileSender) -> None:
    if FileSender.objects.filter(pk=sender.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(user, "sender.revoked", sender)


def sender_of(secret: str) -> FileSender | None:
    return FileSender.objects.filter(digest=digest_of(secret), revoked_at=None, expires_at__gt=timezone.now()).first()
