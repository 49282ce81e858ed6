from django.db import models
from django.utils.translation import gettext_lazy as _

from common.models import AppendOnlyModel, OutboxMessage


class WeeklyHoldings(AppendOnlyModel):
    segment = models.CharField(_("segment"), max_length=20)
    day = models.DateField(_("positions at the close of"))
    published_at = models.DateTimeField(_("published at"))
    # Rows as `aggregation.Row` has them. The public's have no deferred volume and no small group.
    public_rows = models.JSONField()
    full_rows = models.JSONField()
    message = models.ForeignKey(OutboxMessage, models.PROTECT, related_name="+")

    class Meta:
        verbose_name = _("weekly position report")
        verbose_name_plural = _("weekly position reports")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["segment", "day"], name="one_holdings_report_a_week")]

    def __str__(self) -> str:
        return f"{self.segment} {self.day}"
