"""What the operations desk has ordered, where it must outlast a session or reach books that do not exist yet."""

from datetime import time

from django.conf import settings
from django.db import models
from django.db.models.functions import Coalesce
from django.utils.translation import gettext_lazy as _

from common.models import AppendOnlyModel
from common.triggers import reference_data
from products.models import Contract


@reference_data()
class Interruption(models.Model):
    """Of one contract or, without one, of the whole market (rule 5.7)."""

    contract = models.ForeignKey(Contract, models.PROTECT, null=True, related_name="+", verbose_name=_("contract"))
    reason = models.TextField(_("reason"))
    started_at = models.DateTimeField(_("started at"))
    ended_at = models.DateTimeField(_("ended at"), null=True)

    class Meta:
        verbose_name = _("interruption")
        verbose_name_plural = _("interruptions")
        default_permissions = ()
        constraints = [
            models.UniqueConstraint(
                Coalesce("contract", 0, output_field=models.BigIntegerField()),
                condition=models.Q(ended_at=None),
                name="one_interruption_at_a_time",
            )
        ]

    def __str__(self) -> str:
        return str(self.contract or _("The whole market"))


@reference_data()
class HoursChange(AppendOnlyModel):
    """One day's hours for a contract or, without one, the whole market (rule 5.6). An empty time stays as it was."""

    day = models.DateField(_("trading day"), db_index=True)
    contract = models.ForeignKey(Contract, models.PROTECT, null=True, related_name="+", verbose_name=_("contract"))
    # Without a contract: narrows the whole market to one segment.
    segment = models.CharField(_("segment"), max_length=20, blank=True, default="")
    auction_opens = models.TimeField(_("auction opens"), null=True)
    auction_matches = models.TimeField(_("auction is matched"), null=True)
    continuous_opens = models.TimeField(_("continuous trading opens"), null=True)
    closes = models.TimeField(_("closes"), null=True)
    reason = models.TextField(_("reason"))
    ordered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = _("change of hours")
        verbose_name_plural = _("changes of hours")
        default_permissions = ()

    def __str__(self) -> str:
        return f"{self.contract or self.segment or _('The whole market')} {self.day}"

    @property
    def times(self) -> list[tuple[object, time]]:
        fields = [field for field in self._meta.fields if isinstance(field, models.TimeField)]
        return [(field.verbose_name, moment) for field in fields if (moment := getattr(self, field.name))]
