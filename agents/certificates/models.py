from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.models import User


class ClientCertificate(models.Model):
    """Its times are real ones, not the market clock's, because the proxy and the browser check them too."""

    class Reason(models.TextChoices):
        COMPROMISED = "compromised", _("Lost, or known to someone else")
        POWERS_REVOKED = "powers_revoked", _("The holder's powers were revoked")
        SUPERSEDED = "superseded", _("Replaced by another")
        NOT_NEEDED = "not_needed", _("No longer needed")

    user = models.ForeignKey(User, models.PROTECT, related_name="certificates", verbose_name=_("holder"))
    serial = models.CharField(_("serial number"), max_length=40, unique=True)
    fingerprint = models.CharField(_("SHA-256 fingerprint"), max_length=64, unique=True)
    issued_at = models.DateTimeField(_("issued at"))
    expires_at = models.DateTimeField(_("expires at"))
    renews = models.ForeignKey("self", models.PROTECT, null=True, related_name="renewals", verbose_name=_("renews"))
    last_used_at = models.DateTimeField(_("last sign-in"), null=True)
    revoked_at = models.DateTimeField(_("revoked at"), null=True)
    reason = models.CharField(_("reason"), max_length=20, choices=Reason, blank=True)
    # How many days ahead the latest warning of expiry was due.
    warned_days = models.PositiveSmallIntegerField(null=True)

    class Meta:
        verbose_name = _("certificate")
        default_permissions = ["view", "change"]

    def __str__(self) -> str:
        return self.serial

    @property
    def is_in_force(self) -> bool:
        return self.revoked_at is None and timezone.now() < self.expires_at

    @property
    def status(self) -> StrOrPromise:
        if self.revoked_at:
            return _("Revoked")
        return _("In force") if self.is_in_force else _("Expired")
