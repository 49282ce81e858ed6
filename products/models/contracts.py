from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactDecimalField


class Contract(models.Model):
    """A listing that something refers to. What is listed when is the catalogue's to say, not this table's.

    Listings with the same venue, family and delivery days are one position.
    """

    venue = models.CharField(_("venue"), max_length=20)
    code = models.CharField(_("code"), max_length=60)
    product = models.CharField(_("product"), max_length=60)
    segment = models.CharField(_("segment"), max_length=20)
    family = models.CharField(_("family"), max_length=60)
    tenor = models.CharField(_("tenor"), max_length=10)
    place = models.CharField(_("place of delivery"), max_length=20)
    first_delivery = models.DateField(_("first delivery day"))
    last_delivery = models.DateField(_("last delivery day"))
    volume_mwh = models.PositiveIntegerField(_("MWh for each unit"))
    tick = ExactDecimalField(_("tick"), decimal_places=3)

    class Meta:
        verbose_name = _("contract")
        verbose_name_plural = _("contracts")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["venue", "code"], name="contract_code_is_unique")]

    def __str__(self) -> str:
        return self.code
