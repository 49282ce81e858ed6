from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from products.models import Contract
from products.venues import all_segments


class PriceSource(models.TextChoices):
    LAST = "last", _("Last price of the session")
    PREVIOUS = "previous", _("Latest known price")
    PARENT = "parent", _("Price of the cascaded contract")
    TRADES = "trades", _("Price of its latest trade")
    IMPORTED = "imported", _("Imported")
    STAFF = "staff", _("Set by staff")


STAND_INS = (PriceSource.PREVIOUS, PriceSource.PARENT, PriceSource.TRADES)


class Price(models.Model):
    day = models.DateField(_("trading day"))
    # The one that names the position (see `clearing.end_of_day.naming`), whichever listing traded that day.
    contract = models.ForeignKey(Contract, models.PROTECT, db_index=False, related_name="+", verbose_name=_("contract"))
    price = ExactDecimalField(_("price"), decimal_places=3)
    source = models.CharField(_("source"), max_length=10, choices=PriceSource)
    reason = models.CharField(_("reason"), max_length=255, blank=True)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.contract} {self.day}"

    @property
    def is_stand_in(self) -> bool:
        return self.source in STAND_INS


class EnteredPrice(Price):
    """Imported or set by staff. It takes the proposal's place, and can change until its day is final."""

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["day", "contract"], name="one_entered_price_a_day")]


class SettlementPrice(Price, AppendOnlyModel):
    """Final and published."""

    class Meta:
        verbose_name = _("settlement price")
        verbose_name_plural = _("settlement prices")
        default_permissions = ["view"]
        permissions = [("set_settlementprice", "Can import, override and make final settlement prices")]
        constraints = [models.UniqueConstraint(fields=["contract", "day"], name="one_settlement_price_a_day")]
        indexes = [models.Index(fields=["day"], name="settlement_prices_by_day")]


class FinalPrices(AppendOnlyModel):
    """A segment's prices of that day can no longer change."""

    segment = models.CharField(_("segment"), max_length=20, choices=all_segments)
    day = models.DateField(_("trading day"))
    at = models.DateTimeField(_("final at"))
    # Nobody, if they became final by themselves.
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["segment", "day"], name="prices_are_final_once")]

    def __str__(self) -> str:
        return f"{self.segment} {self.day}"


class PriceDeadline(models.Model):
    """When a segment's prices become final by themselves. Without a row, that is an hour after the close."""

    segment = models.CharField(_("segment"), max_length=20, choices=all_segments, unique=True)
    final_at = models.TimeField(
        _("final at"),
        null=True,
        blank=True,
        help_text=_("Market time on the trading day, and never before the close. Empty: only staff make prices final."),
    )

    class Meta:
        verbose_name = _("deadline for settlement prices")
        verbose_name_plural = _("deadlines for settlement prices")

    def __str__(self) -> str:
        return self.get_segment_display()
