from datetime import time

from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.models import AppendOnlyModel, OutboxMessage

DEFAULT_FIRST_SENT_AT = time(13)


class OwnClearing(AppendOnlyModel):
    """From a gas day on, the operator clears a segment itself, or leaves it to the CCP again."""

    segment = models.CharField(_("segment"), max_length=20)
    first_gas_day = models.DateField(_("first gas day"))
    by_operator = models.BooleanField(_("cleared by the operator"))
    set_at = models.DateTimeField(_("set at"))

    class Meta:
        verbose_name = _("choice of clearer")
        verbose_name_plural = _("who clears")
        default_permissions = ["view", "add"]

    def __str__(self) -> str:
        return f"{self.segment} {self.first_gas_day}"


class BalancingArea(models.Model):
    """Where the notifications of a place of delivery go, and in what form."""

    class Unit(models.TextChoices):
        DAILY = "KW2", _("kWh a day")
        HOURLY = "KW1", _("kWh an hour")

    place = models.CharField(_("place of delivery"), max_length=20, unique=True)
    manager_eic = models.CharField(_("technical manager's EIC"), max_length=16)
    point_eic = models.CharField(_("EIC of the point"), max_length=16)
    account = models.CharField(
        _("operator's account"),
        max_length=35,
        blank=True,
        help_text=_("The code that the technical manager assigned. If empty, the operator's EIC is used."),
    )
    unit = models.CharField(_("unit"), max_length=3, choices=Unit, default=Unit.DAILY)
    first_sent_at = models.TimeField(
        _("first sent at"), default=DEFAULT_FIRST_SENT_AT, help_text=_("Market time, on the day before the gas day.")
    )

    class Meta:
        verbose_name = _("balancing area")
        verbose_name_plural = _("balancing areas")
        default_permissions = ["view", "add", "change"]

    def __str__(self) -> str:
        return self.place


class Notification(AppendOnlyModel):
    """One version of every agent's net gas in a balancing area on a gas day."""

    place = models.CharField(_("balancing area"), max_length=20)
    gas_day = models.DateField(_("gas day"))
    # Empty in what we send: a later document replaces an earlier one, so all our segments must share one.
    ccp_segment = models.CharField(_("segment left to the CCP"), max_length=20, blank=True)
    version = models.PositiveSmallIntegerField(_("version"))
    made_at = models.DateTimeField(_("made at"))
    message = models.OneToOneField(OutboxMessage, models.PROTECT, null=True, related_name="+")

    class Meta:
        verbose_name = _("notification")
        verbose_name_plural = _("notifications")
        default_permissions = ["view"]
        permissions = [("send_notification", "Can send a gas day's notification")]
        constraints = [
            models.UniqueConstraint(
                fields=["gas_day", "place", "ccp_segment", "version"], name="notification_version_is_unique"
            )
        ]

    def __str__(self) -> str:
        return f"{self.place} {self.gas_day} {self.ccp_segment} v{self.version}".replace("  ", " ")


class NotifiedQuantity(AppendOnlyModel):
    notification = models.ForeignKey(Notification, models.PROTECT, related_name="quantities")
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    net_mwh = models.BigIntegerField(_("net MWh (bought less sold)"))

    class Meta:
        verbose_name = _("notified quantity")
        verbose_name_plural = _("notified quantities")
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["notification", "agent"], name="agent_is_notified_once")]

    def __str__(self) -> str:
        return str(self.agent)
