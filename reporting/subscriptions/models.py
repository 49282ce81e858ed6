from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent


class ReportSubscription(models.Model):
    """A user's wish for one venue's daily report. It lasts while the user may read for `agent`."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+", verbose_name=_("user"))
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    venue = models.CharField(_("venue"), max_length=20)
    since = models.DateTimeField(_("since"))

    class Meta:
        verbose_name = _("subscription to the daily report")
        verbose_name_plural = _("subscriptions to the daily report")
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["user", "venue"], name="report_subscription_is_unique")]

    def __str__(self) -> str:
        return self.venue


class MailedReport(models.Model):
    """How far a day's prices have been mailed. A later price makes the day due again."""

    venue = models.CharField(max_length=20)
    day = models.DateField()
    last_price_id = models.BigIntegerField()

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["venue", "day"], name="mailed_report_is_unique")]

    def __str__(self) -> str:
        return f"{self.venue} {self.day}"
