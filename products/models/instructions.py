"""What a rulebook leaves to a market instruction. `products.instructions` issues and withdraws these."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactDecimalField
from common.triggers import reference_data


class Instruction(models.Model):
    effective_from = models.DateField(_("effective from"))
    reason = models.CharField(_("instruction or reason"), max_length=200)

    class Meta:
        abstract = True
        default_permissions = ["view", "add", "delete"]


@reference_data()
class CalendarChange(Instruction):
    """Opens or closes one day of a venue's trading calendar, or of the working calendar."""

    WORKING = "working"

    calendar = models.CharField(_("calendar"), max_length=20)
    effective_from = models.DateField(_("day"))
    is_open = models.BooleanField(_("open"))

    class Meta(Instruction.Meta):
        verbose_name = _("calendar change")
        verbose_name_plural = _("calendar changes")
        constraints = [models.UniqueConstraint(fields=["calendar", "effective_from"], name="one_change_for_a_day")]

    def __str__(self) -> str:
        return f"{self.calendar} {self.effective_from}"


@reference_data()
class HorizonChange(Instruction):
    """How far ahead a series is listed, in its product's unit: days or months before delivery."""

    venue = models.CharField(_("venue"), max_length=20)
    series = models.CharField(_("product"), max_length=60)
    ahead = models.PositiveSmallIntegerField(_("listed ahead"))

    class Meta(Instruction.Meta):
        verbose_name = _("listing horizon")
        verbose_name_plural = _("listing horizons")
        constraints = [
            models.UniqueConstraint(fields=["venue", "series", "effective_from"], name="one_horizon_from_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.series} {self.effective_from}"


@reference_data()
class ExtendedDay(Instruction):
    """Lists one gas day's dailies early. No product means all that can be extended."""

    venue = models.CharField(_("venue"), max_length=20)
    product = models.CharField(_("product"), max_length=60, blank=True)
    gas_day = models.DateField(_("gas day"))
    effective_from = models.DateField(_("listed from"))

    class Meta(Instruction.Meta):
        verbose_name = _("extended daily")
        verbose_name_plural = _("extended dailies")
        constraints = [models.UniqueConstraint(fields=["venue", "product", "gas_day"], name="one_extension_of_a_day")]

    def __str__(self) -> str:
        return f"{self.product or self.venue} {self.gas_day}"


@reference_data()
class LimitChange(Instruction):
    """Sets one limit. No product means all the venue's; no value means the venue file's again."""

    class Limit(models.TextChoices):
        MAX_QUANTITY = "max_quantity", _("Maximum quantity")
        MAX_PRICE = "max_price", _("Maximum price")
        MIN_PEAK = "min_peak", _("Minimum iceberg peak")

    venue = models.CharField(_("venue"), max_length=20)
    product = models.CharField(_("product"), max_length=60, blank=True)
    limit = models.CharField(_("limit"), max_length=20, choices=Limit)
    value = ExactDecimalField(_("value"), max_digits=10, decimal_places=3, null=True, blank=True)

    class Meta(Instruction.Meta):
        verbose_name = _("product limit")
        verbose_name_plural = _("product limits")
        constraints = [
            models.UniqueConstraint(fields=["venue", "product", "limit", "effective_from"], name="one_limit_from_a_day")
        ]

    def __str__(self) -> str:
        return f"{self.product or self.venue} {self.limit} {self.effective_from}"
