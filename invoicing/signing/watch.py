"""Warns finance before the signing certificate stops invoicing."""

from datetime import timedelta

from django.urls import reverse
from django.utils.translation import gettext_noop

from common import alerts, audit, clock, instance
from common.errors import Refused
from common.locking import back_office_transaction
from common.models import Alert, User
from common.roles import StaffRole
from invoicing.signing import keys, register
from invoicing.verification import revocation, trust

WARNING_PERIOD = timedelta(days=60)
EXPIRING_KEY = "signing-expiry:"
UNUSABLE_KEY = "signing-unusable:"

EXPIRING = gettext_noop("The signing certificate expires on %(day)s. Renew it: without one no invoice is issued.")
UNUSABLE = gettext_noop("No invoice can be issued. %(cause)s")


def check_revocation(user: User | None) -> revocation.Status:
    """Ask the authority about the certificate in use. Once it is found revoked, it signs no more."""
    key = keys.load_key(is_test=instance.is_test())
    roots = register.trusted_roots([[key.certificate, *key.issuers]])
    try:
        path = trust.path_to_root(key.certificate, key.issuers, roots, clock.now())
    except trust.Untrusted as cause:
        return revocation.Status(None, str(cause))
    status = revocation.status_of(path)
    with back_office_transaction():
        entry = register.enter(key)
        # A suspension can be lifted, so a clear answer counts either way.
        if status.revoked is not None and entry.revoked_at != status.revoked_at:
            entry.revoked_at = status.revoked_at
            entry.save(update_fields=["revoked_at"])
            audit.record(user, "signing_certificate.status_changed", entry, revoked=status.revoked)
    return status


def warn() -> None:
    if not keys.is_configured():
        return
    now, link = clock.now(), reverse("admin:invoicing_certificate")
    try:
        key = keys.require_key(now, is_test=instance.is_test())
        # A test instance calls nobody of its own accord.
        if not instance.is_test():
            check_revocation(None)
        register.refuse_if_revoked(key)
    except Refused as refusal:
        # Once a week while it lasts.
        alert_key = f"{UNUSABLE_KEY}{refusal.code}:{now:%G-%V}"
        alerts.alert(StaffRole.FINANCE, alert_key, UNUSABLE, link, cause=refusal.detail)
        _settle(UNUSABLE_KEY, but=alert_key)
        return
    alert_key, expiry = EXPIRING_KEY + register.fingerprint(key.certificate), key.certificate.not_valid_after_utc
    if expiry - now <= WARNING_PERIOD:
        alerts.alert(StaffRole.FINANCE, alert_key, EXPIRING, link, day=clock.day_of(expiry))
    _settle(UNUSABLE_KEY)
    _settle(EXPIRING_KEY, but=alert_key)


def _settle(prefix: str, but: str = "") -> None:
    for raised in Alert.objects.filter(key__startswith=prefix, settled_at=None).exclude(key=but):
        alerts.settle(raised.key)
