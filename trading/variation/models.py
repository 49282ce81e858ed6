from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from common.triggers import reference_data


@reference_data()
class VariationLimit(AppendOnlyModel):
    """How far a price may lie from the previous settlement price. No product means all; no value means no limit."""

    class Unit(models.TextChoices):
        PERCENT = "percent", _("%")
        AMOUNT = "amount", _("€/MWh")

    segment = models.CharField(_("segment"), max_length=20)
    product = models.CharField(_("product"), max_length=60, blank=True)
    value = ExactDecimalField(_("maximum variation"), max_digits=7, decimal_places=3, null=True, blank=True)
    unit = models.CharField(_("unit"), max_length=10, choices=Unit)
    effective_from = models.DateField(_("effective from"))
    reason = models.CharField(_("notice or reason"), max_length=200)

    class Meta:
        verbose_name = _("price variation limit")
        verbose_name_plural = _("price variation limits")
        default_permissions = ["view", "add"]

    def __str__(self) -> str:
        return f"{self.product or self.segment} {self.effective_from}"

    @property
    def worded(self) -> str:
        return "–" if self.value is None else f"±{self.value.normalize():f} {self.get_unit_display()}"
