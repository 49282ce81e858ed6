from decimal import ROUND_DOWN, Decimal

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactDecimalField
from common.triggers import reference_data
from products.models import Contract
from trading.models.trades import Trade

ALERT_PERCENT, INTERRUPTION_PERCENT = 15, 20


class PriceMove(models.Model):
    """A day's rise or fall that reached a threshold, and what the supervision found (section 5.1.1.2.6)."""

    class Cause(models.TextChoices):
        MARKET = "market", _("Inherent to the market")
        OUTSIDE = "outside", _("An event outside the market")

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    day = models.DateField(_("trading day"))
    rising = models.BooleanField()
    threshold = models.PositiveSmallIntegerField(_("threshold (%)"))
    level = ExactDecimalField(_("previous level"), decimal_places=3)
    price = ExactDecimalField(_("price"), decimal_places=3)
    trade = models.ForeignKey(Trade, models.PROTECT, related_name="+", verbose_name=_("trade"))
    found_at = models.DateTimeField(_("found at"))

    cause = models.CharField(_("cause"), max_length=7, choices=Cause, blank=True)
    finding = models.TextField(_("finding"), blank=True)
    examined_at = models.DateTimeField(_("examined at"), null=True)
    examined_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("examined by")
    )

    class Meta:
        verbose_name = _("price move")
        verbose_name_plural = _("price moves")
        default_permissions = ["view"]
        permissions = [("examine_pricemove", "Can examine price moves")]
        constraints = [
            models.UniqueConstraint(fields=["contract", "day", "rising", "threshold"], name="move_is_found_once")
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.day}: {self.change}"

    @property
    def change(self) -> str:
        if not self.level:
            return str(_("from zero"))
        # Cut, so that a move just short of a threshold does not seem to reach it.
        percent = ((self.price - self.level) * 100 / abs(self.level)).quantize(Decimal("0.01"), ROUND_DOWN)
        return f"{percent:+}%"

    @property
    def allows_interruption(self) -> bool:
        return self.threshold >= INTERRUPTION_PERCENT and self.cause == self.Cause.OUTSIDE


class PriceWatch(models.Model):
    """One row: the day from which trades are still looked at, so that no day is missed after downtime."""

    since = models.DateField()

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.since)


@reference_data()
class Halt(models.Model):
    """An interruption that the supervision decided, and that only it ends (section 10)."""

    move = models.ForeignKey(PriceMove, models.PROTECT, null=True, related_name="+", verbose_name=_("price move"))
    # Null is every instrument under this supervision.
    codes = models.JSONField(_("contracts"), null=True)
    reason = models.TextField(_("reason"))
    started_at = models.DateTimeField(_("started at"))
    started_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", verbose_name=_("decided by")
    )
    ended_at = models.DateTimeField(_("ended at"), null=True)

    class Meta:
        verbose_name = _("interruption by the supervision")
        verbose_name_plural = _("interruptions by the supervision")
        default_permissions = ["view"]
        permissions = [("decide_halt", "Can interrupt and resume trading as the supervision")]

    def __str__(self) -> str:
        if self.codes is None:
            return str(_("Every instrument"))
        return self.codes[0] if len(self.codes) == 1 else _("%d contracts") % len(self.codes)
