from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from products.models import Contract


class DailyPriceQuerySet(models.QuerySet["DailyPrice"]):
    def latest_versions(self) -> "DailyPriceQuerySet":
        newer = DailyPrice.objects.filter(
            contract=models.OuterRef("contract"), day=models.OuterRef("day"), version__gt=models.OuterRef("version")
        )
        return self.filter(~models.Exists(newer))


class DailyPrice(AppendOnlyModel):
    """One publication of a session's figures (rule 7.5): after the auction, at the close, or as a correction."""

    contract = models.ForeignKey(Contract, models.PROTECT, db_index=False, verbose_name=_("contract"))
    day = models.DateField(_("trading day"), db_index=True)
    version = models.PositiveSmallIntegerField(_("version"))
    published_at = models.DateTimeField(_("published at"))
    # Before the close only the auction price is published (rule 7.5.2).
    closed = models.BooleanField(_("session closed"))
    reference = ExactDecimalField(_("reference price"), decimal_places=3, null=True)
    auction = ExactDecimalField(_("auction price"), decimal_places=3, null=True)
    last = ExactDecimalField(_("last price"), decimal_places=3, null=True)
    maximum = ExactDecimalField(_("maximum price"), decimal_places=3, null=True)
    minimum = ExactDecimalField(_("minimum price"), decimal_places=3, null=True)
    spread_percent = ExactDecimalField(_("price difference (%)"), decimal_places=2, null=True)
    volume_mwh = models.PositiveBigIntegerField(_("volume (MWh)"), null=True)
    otc_volume_mwh = models.PositiveBigIntegerField(_("OTC volume (MWh)"), null=True)

    objects = DailyPriceQuerySet.as_manager()

    class Meta:
        verbose_name = _("daily price")
        verbose_name_plural = _("daily prices")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["contract", "day", "version"], name="price_version_is_unique")]

    def __str__(self) -> str:
        return f"{self.contract} {self.day} v{self.version}"
