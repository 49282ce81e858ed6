from django.db import models
from django.utils.translation import gettext_lazy as _

from common import clock


class LiveSubscription(models.Model):
    """A third party's access to live data. Only a hash of its token is kept."""

    company = models.CharField(_("company"), max_length=200)
    agreement = models.CharField(_("reference of the agreement"), max_length=100)
    hint = models.CharField(_("token begins with"), max_length=8)
    digest = models.CharField(max_length=64, unique=True)
    granted_at = models.DateTimeField(_("granted at"))
    last_day = models.DateField(_("last day"))
    revoked_at = models.DateTimeField(_("revoked at"), null=True, blank=True)

    class Meta:
        verbose_name = _("live data subscription")
        verbose_name_plural = _("live data subscriptions")
        default_permissions = ["view", "change"]

    def __str__(self) -> str:
        return self.company

    @property
    def in_force(self) -> bool:
        return self.revoked_at is None and clock.today() <= self.last_day
