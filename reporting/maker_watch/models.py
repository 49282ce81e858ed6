from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.models import AppendOnlyModel
from trading.market_making.models import quotable_products


class WatchedMonth(AppendOnlyModel):
    """A month whose quotes have been measured."""

    month = models.DateField(unique=True)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"


class LikelyMaker(models.Model):
    """An agent that quoted one product like a market maker in one month, and what supervision made of it."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("To decide")
        ASKED = "asked", _("Asked to sign an agreement")
        EXCUSED = "excused", _("No agreement needed")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    # As in an agreement: `venue/product`.
    product = models.CharField(_("product"), max_length=100)
    month = models.DateField(_("month"))
    trading_days = models.PositiveSmallIntegerField(_("trading days"))
    # For each day that counted, its best contract: {"day": "2026-11-03", "contract": "…", "percent": 75}.
    days = models.JSONField()
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.WAITING)
    reason = models.CharField(_("reason"), max_length=1000, blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("decided by")
    )
    decided_at = models.DateTimeField(_("decided at"), null=True)

    class Meta:
        verbose_name = _("likely market maker")
        verbose_name_plural = _("likely market makers")
        default_permissions = ["view", "change"]
        constraints = [models.UniqueConstraint(fields=["agent", "product", "month"], name="likely_maker_is_unique")]

    def __str__(self) -> str:
        return f"{self.agent}, {self.month:%Y-%m}"

    @property
    def product_name(self) -> str:
        return quotable_products().get(self.product, self.product)

    @property
    def alert_key(self) -> str:
        return f"likely-maker:{self.pk}"
