from django.db import models
from django.utils.translation import gettext_lazy as _

from common.models import AppendOnlyModel
from trading.models import Trade


class Deferral(models.TextChoices):
    """The values are the flags of Delegated Regulation (EU) 2017/583, Annex II."""

    LARGE = "LRGS", _("Large in scale")
    ILLIQUID = "ILQD", _("No liquid market")
    SPECIFIC_SIZE = "SIZE", _("Above the size specific to the instrument")


class Disclosure(AppendOnlyModel):
    """When a trade becomes public. Judged once, so that no later threshold or holiday moves it."""

    trade = models.OneToOneField(Trade, models.PROTECT, primary_key=True, related_name="disclosure")
    deferral = models.CharField(_("deferral"), max_length=4, choices=Deferral, blank=True)
    replaces = models.ForeignKey(Trade, models.PROTECT, null=True, related_name="+")
    # All but the volume. Without a deferral, the two are one moment.
    price_at = models.DateTimeField()
    volume_at = models.DateTimeField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.trade)
