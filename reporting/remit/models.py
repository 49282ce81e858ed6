"""The codes that a REMIT report needs, and that only the operator can supply."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from products.venues import all_venues


def venue_choices() -> list[tuple[str, str]]:
    return [(venue.code, venue.name) for venue in all_venues()]


class RemitIdentity(models.Model):
    code = models.CharField(
        _("code"), max_length=20, help_text=_("The ACER code, LEI or EIC of the company that sends the reports.")
    )
    reports_imported = models.BooleanField(
        _("report imported trades"),
        default=True,
        help_text=_("Clear this if the platform that made them reports them, or ACER will have them twice."),
    )

    class Meta:
        verbose_name = _("reporting entity")
        verbose_name_plural = _("reporting entity")
        default_permissions = ["view", "add", "change"]
        constraints = [models.CheckConstraint(name="one_reporting_entity", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return self.code


class MarketPlace(models.Model):
    venue = models.CharField(_("venue"), max_length=20, unique=True, choices=venue_choices)
    code = models.CharField(
        _("code"), max_length=20, help_text=_("The MIC, ACER code or LEI by which ACER lists this market place.")
    )

    class Meta:
        verbose_name = _("market place")
        verbose_name_plural = _("market places")
        ordering = ["venue"]
        default_permissions = ["view", "add", "change"]

    def __str__(self) -> str:
        return self.get_venue_display()


class DeliveryPoint(models.Model):
    class Commodity(models.TextChoices):
        GAS = "gas", _("Gas")
        POWER = "power", _("Power")

    commodity = models.CharField(_("commodity"), max_length=5, choices=Commodity)
    place = models.CharField(_("place of delivery"), max_length=20)
    eic = models.CharField(_("EIC"), max_length=16, help_text=_("From ACER's list of accepted delivery points."))

    class Meta:
        verbose_name = _("delivery point")
        verbose_name_plural = _("delivery points")
        ordering = ["commodity", "place"]
        default_permissions = ["view", "add", "change"]
        constraints = [models.UniqueConstraint(fields=["commodity", "place"], name="one_eic_for_a_place")]

    def __str__(self) -> str:
        return f"{self.place} ({self.get_commodity_display()})"
