"""Granting and revoking access, and who presents a token."""

import secrets
from datetime import date, timedelta

from django.utils.translation import gettext as _

from agents.tokens import HINT_LENGTH, MAX_DAYS, digest_of
from common import audit, clock
from common.errors import BadFields
from common.locking import back_office_transaction
from common.models import User
from reporting.live_data.models import LiveSubscription


@back_office_transaction()
def subscribe(user: User | None, company: str, agreement: str, last_day: date) -> str:
    """Return the token, which is never shown again."""
    if not clock.today() <= last_day < clock.today() + timedelta(days=MAX_DAYS):
        raise BadFields({"last_day": _("A token lasts from 1 to %d days.") % MAX_DAYS})
    secret = secrets.token_hex(24)
    subscription = LiveSubscription.objects.create(
        company=company,
        agreement=agreement,
        hint=secret[:HINT_LENGTH],
        digest=digest_of(secret),
        granted_at=clock.now(),
        last_day=last_day,
    )
    audit.record(user, "live_data.granted", subscription, agreement=agreement, last_day=last_day)
    return secret


@back_office_transaction()
def revoke(user: User | None, subscription: LiveSubscription) -> None:
    if LiveSubscription.objects.filter(pk=subscription.pk, revoked_at=None).update(revoked_at=clock.now()):
        audit.record(user, "live_data.revoked", subscription)


def subscription_of(secret: str) -> LiveSubscription | None:
    found = LiveSubscription.objects.filter(digest=digest_of(secret)).first()
    return found if found and found.in_force else None
