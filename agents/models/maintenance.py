from django.db import models
from django.utils.translation import gettext_lazy as _

from common.clock import MARKET_ZONE


class MaintenanceNotice(models.Model):
    """A time when the platform may be out of use (rule 5.9)."""

    starts_at = models.DateTimeField(_("starts at"))
    ends_at = models.DateTimeField(_("ends at"), db_index=True)
    work = models.TextField(_("work to be done"))
    announced_at = models.DateTimeField(_("announced at"))
    called_off_at = models.DateTimeField(_("called off at"), null=True)

    class Meta:
        verbose_name = _("maintenance notice")
        verbose_name_plural = _("maintenance notices")
        default_permissions = ["view", "add"]
        constraints = [
            models.CheckConstraint(condition=models.Q(ends_at__gt=models.F("starts_at")), name="maintenance_lasts")
        ]

    def __str__(self) -> str:
        start, end = (moment.astimezone(MARKET_ZONE) for moment in (self.starts_at, self.ends_at))
        until = f"{end:%H:%M}" if end.date() == start.date() else f"{end:%Y-%m-%d %H:%M}"
        return f"{start:%Y-%m-%d %H:%M} – {until}"
