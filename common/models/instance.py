from django.db import models
from django.utils.translation import gettext_lazy as _

from common.triggers import reference_data


class Instance(models.Model):
    """The one row that says what this database is. Back-office operations queue on its lock."""

    class Mode(models.TextChoices):
        LIVE = "live", _("Live")
        TEST = "test", _("Test")

    mode = models.CharField(_("mode"), max_length=4, choices=Mode)
    clock_offset_microseconds = models.BigIntegerField(_("clock offset (microseconds)"), default=0)
    # Random rather than a counter, so that a value seen in a rolled-back transaction never returns.
    revision = models.BigIntegerField(_("revision"), default=0)
    four_eyes = models.BooleanField(_("second approval"), default=True)

    class Meta:
        verbose_name = _("market clock")
        verbose_name_plural = _("market clock")
        default_permissions = ["view"]
        permissions = [("move_clock", "Can move a test instance's clock")]
        constraints = [
            models.CheckConstraint(name="instance_is_single", condition=models.Q(id=1)),
            models.CheckConstraint(
                name="live_clock_is_real", condition=models.Q(mode="test") | models.Q(clock_offset_microseconds=0)
            ),
        ]

    def __str__(self) -> str:
        return self.get_mode_display()


@reference_data()
class Operator(models.Model):
    """The company that runs the market and issues its invoices."""

    name = models.CharField(_("legal name"), max_length=200)
    vat_id = models.CharField(_("VAT number"), max_length=20)
    eic = models.CharField(_("EIC"), max_length=16, blank=True)
    address = models.CharField(_("address"), max_length=200)
    postcode = models.CharField(_("postcode"), max_length=12)
    town = models.CharField(_("town"), max_length=100)
    province = models.CharField(_("province"), max_length=100)
    country = models.CharField(_("country"), max_length=2, default="ES")
    email = models.EmailField(_("email"))
    registry_details = models.CharField(_("commercial registry entry"), max_length=250, blank=True)

    class Meta:
        verbose_name = _("operator")
        verbose_name_plural = _("operator")
        constraints = [models.CheckConstraint(name="operator_is_single", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return self.name
