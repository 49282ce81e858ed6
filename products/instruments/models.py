from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from common import clock
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from common.triggers import reference_data
from products.venues.schema import Family


@reference_data()
class Instrument(models.Model):
    """A contract that has been included in a segment that lists on demand."""

    class Status(models.TextChoices):
        ACTIVE = "active", _("Active")
        SUSPENDED = "suspended", _("Suspended")
        EXCLUDED = "excluded", _("Excluded")

    venue = models.CharField(_("venue"), max_length=20)
    segment = models.CharField(_("segment"), max_length=20)
    family = models.CharField(_("family"), max_length=60)
    code = models.CharField(_("instrument"), max_length=60)
    included_on = models.DateField(_("included on"))
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.ACTIVE)
    status_since = models.DateField(_("since"))
    reason = models.CharField(_("reason"), max_length=200, blank=True)

    class Meta:
        verbose_name = _("instrument")
        verbose_name_plural = _("instruments")
        default_permissions = ["view", "add", "change"]
        constraints = [models.UniqueConstraint(fields=["venue", "code"], name="instrument_is_included_once")]

    def __str__(self) -> str:
        return self.code

    def is_excluded_on(self, day: date) -> bool:
        """It had a session on the day of its exclusion, so it leaves the list on the next."""
        return self.status == self.Status.EXCLUDED and self.status_since < day


@reference_data()
class AddedFamily(models.Model):
    """A kind of contract that the venue file lacks. It has all the file's periods, and its terms never change."""

    COMMODITIES = {"power": _("Electricity"), "gas": _("Gas")}
    SETTLEMENTS = {"physical": _("Physical"), "financial": _("Financial")}

    venue = models.CharField(_("venue"), max_length=20)
    segment = models.CharField(_("segment"), max_length=20)
    name = models.CharField(_("name"), max_length=40)
    commodity = models.CharField(_("underlying"), max_length=10, choices=COMMODITIES)
    place = models.CharField(_("place of delivery"), max_length=20)
    settlement = models.CharField(_("settlement"), max_length=10, choices=SETTLEMENTS)
    profile = models.CharField(_("hours"), max_length=20, blank=True)
    tick = ExactDecimalField(_("tick"), decimal_places=3)
    max_quantity = models.PositiveIntegerField(_("maximum quantity"))

    class Meta:
        verbose_name = _("added family")
        verbose_name_plural = _("added families")
        default_permissions = ["view", "add"]
        constraints = [models.UniqueConstraint(fields=["venue", "name"], name="added_family_is_unique")]

    def __str__(self) -> str:
        return self.name

    def as_family(self) -> Family:
        return Family(
            segment=self.segment,
            place=self.place,
            registration_tick=self.tick.normalize(),
            max_quantity=self.max_quantity,
            commodity="power" if self.commodity == "power" else "gas",
            settlement="financial" if self.settlement == "financial" else "physical",
            profile=self.profile or None,
        )


@reference_data()
class ThresholdSet(AppendOnlyModel):
    """The operator's figures for a family or, with a code, one instrument, from a day until the next set for it."""

    venue = models.CharField(_("venue"), max_length=20)
    family = models.CharField(_("family"), max_length=60)
    code = models.CharField(_("instrument"), max_length=60, blank=True)
    effective_from = models.DateField(_("effective from"))
    liquid = models.BooleanField(_("liquid market"), null=True, blank=True)
    pre_trade_lis = models.PositiveBigIntegerField(_("pre-trade LIS, MWh"), null=True, blank=True)
    post_trade_lis = models.PositiveBigIntegerField(_("post-trade LIS, MWh"), null=True, blank=True)
    ssti = models.PositiveBigIntegerField(_("post-trade SSTI, MWh"), null=True, blank=True)
    position_limit = models.PositiveBigIntegerField(_("position limit, MWh"), null=True, blank=True)
    min_price = ExactDecimalField(_("lowest price"), max_digits=10, decimal_places=3, null=True, blank=True)
    max_price = ExactDecimalField(_("highest price"), max_digits=10, decimal_places=3, null=True, blank=True)
    min_quantity = models.PositiveIntegerField(_("smallest quantity"), null=True, blank=True)
    max_quantity = models.PositiveIntegerField(_("largest quantity"), null=True, blank=True)
    reason = models.CharField(_("source or reason"), max_length=200, blank=True)
    entered_at = models.DateTimeField(_("entered at"), default=clock.now)

    class Meta:
        verbose_name = _("set of thresholds")
        verbose_name_plural = _("thresholds and filters")
        default_permissions = ["view", "add"]

    def __str__(self) -> str:
        return f"{self.code or self.family} {self.effective_from}"
