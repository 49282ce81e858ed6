"""What MIBGAS has published, as imported. This market's own prices are `DailyPrice`."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactDecimalField
from products.models import Contract


class PublishedResult(models.Model):
    """One product's trading day. Without a contract it is a reference price: we did not list that product that day."""

    day = models.DateField(_("trading day"))
    product = models.CharField(_("product, as published"), max_length=60)
    place = models.CharField(_("place of delivery"), max_length=20)
    area = models.CharField(_("area"), max_length=20)
    first_delivery = models.DateField(_("first delivery day"))
    last_delivery = models.DateField(_("last delivery day"))
    contract = models.ForeignKey(Contract, models.PROTECT, null=True, verbose_name=_("contract"))
    reference = ExactDecimalField(_("reference price"), decimal_places=3, null=True)
    auction = ExactDecimalField(_("auction price"), decimal_places=3, null=True)
    last = ExactDecimalField(_("last price"), decimal_places=3, null=True)
    bid = ExactDecimalField(_("bid"), decimal_places=3, null=True)
    ask = ExactDecimalField(_("ask"), decimal_places=3, null=True)
    last_method = models.CharField(_("source of the last price"), max_length=20, blank=True)
    maximum = ExactDecimalField(_("maximum price"), decimal_places=3, null=True)
    minimum = ExactDecimalField(_("minimum price"), decimal_places=3, null=True)
    spread_percent = ExactDecimalField(_("price difference (%)"), decimal_places=2, null=True)
    auction_volume_mwh = models.PositiveBigIntegerField(_("auction volume (MWh)"), null=True)
    otc_volume_mwh = models.PositiveBigIntegerField(_("OTC volume (MWh)"), null=True)
    volume_mwh = models.PositiveBigIntegerField(_("volume (MWh)"), null=True)
    end_of_day = ExactDecimalField(_("end of day price"), decimal_places=3, null=True)
    source = models.CharField(_("source"), max_length=40)
    file_name = models.CharField(_("file"), max_length=255)
    sheet = models.CharField(_("sheet"), max_length=60, blank=True)
    # Among its day's rows in the sheet that first gave it: the publisher's order follows no rule.
    position = models.PositiveIntegerField(_("position"), null=True)

    class Meta:
        verbose_name = _("imported result")
        verbose_name_plural = _("imported results")
        default_permissions = ["view"]
        permissions = [("import_publishedresult", "Can import published results")]
        constraints = [
            # A name such as GSES_S stands for two summers on the same day.
            models.UniqueConstraint(fields=["day", "product", "first_delivery"], name="published_result_is_unique")
        ]

    def __str__(self) -> str:
        return f"{self.product} {self.day}"


class IndexPrice(models.Model):
    index = models.CharField(_("index"), max_length=40)
    day = models.DateField(_("gas day"))
    price = ExactDecimalField(_("price"), decimal_places=3, null=True)
    volume_mwh = models.PositiveBigIntegerField(_("volume (MWh)"), null=True)
    source = models.CharField(_("source"), max_length=40)
    file_name = models.CharField(_("file"), max_length=255)

    class Meta:
        verbose_name = _("index price")
        verbose_name_plural = _("index prices")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["day", "index"], name="index_price_is_unique")]

    def __str__(self) -> str:
        return f"{self.index} {self.day}"
