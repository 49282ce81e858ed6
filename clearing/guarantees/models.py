from datetime import date

from django.conf import settings
from django.db import models
from django.utils.formats import localize
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from agents.models import Agent
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel


class GuaranteeQuerySet(models.QuerySet["Guarantee"]):
    def in_force(self, day: date) -> "GuaranteeQuerySet":
        return self.filter(balance__gt=0).exclude(last_day__lt=day)


class Guarantee(models.Model):
    """One deposit or instrument. Its balance is the sum of its movements."""

    class Kind(models.TextChoices):
        CASH = "cash", _("Cash deposit")
        BANK = "bank", _("Bank guarantee")
        INSURANCE = "insurance", _("Surety insurance")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="guarantees", verbose_name=_("agent"))
    kind = models.CharField(_("kind"), max_length=9, choices=Kind, default=Kind.CASH)
    reference = models.CharField(_("reference"), max_length=64)
    balance = ExactDecimalField(_("balance (€)"), decimal_places=2)
    last_day = models.DateField(_("last day in force"), null=True, blank=True)

    objects = GuaranteeQuerySet.as_manager()

    class Meta:
        verbose_name = _("guarantee")
        verbose_name_plural = _("guarantees")
        default_permissions = ["view"]
        permissions = [("record_guarantee", "Can record and release guarantees")]
        constraints = [
            models.UniqueConstraint(fields=["agent", "reference"], name="guarantee_is_recorded_once"),
            models.CheckConstraint(condition=models.Q(balance__gte=0), name="guarantee_is_not_overdrawn"),
        ]

    def __str__(self) -> str:
        return self.reference


class GuaranteeMovement(AppendOnlyModel):
    class Kind(models.TextChoices):
        DEPOSIT = "deposit", _("Deposit")
        RELEASE = "release", pgettext_lazy("a movement of a guarantee", "Release")
        EXPIRY = "expiry", _("Expiry")

    guarantee = models.ForeignKey(Guarantee, models.PROTECT, related_name="movements", verbose_name=_("guarantee"))
    kind = models.CharField(_("kind"), max_length=7, choices=Kind)
    amount = ExactDecimalField(_("amount (€)"), decimal_places=2)
    at = models.DateTimeField(_("time"))
    by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("by"))

    class Meta:
        verbose_name = _("movement")
        verbose_name_plural = _("movements")
        default_permissions = ["view"]
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {localize(self.amount)}"
