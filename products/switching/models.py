from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.triggers import reference_data


@reference_data()
class SegmentSwitch(models.Model):
    """A segment without a row stands as in a new instance."""

    segment = models.CharField(_("segment"), max_length=20, primary_key=True)
    is_running = models.BooleanField(_("running"))
    since = models.DateField(_("since"), default=date.min)

    class Meta:
        verbose_name = _("segment")
        verbose_name_plural = _("segments")
        default_permissions = ["view", "change"]

    def __str__(self) -> str:
        return self.segment
