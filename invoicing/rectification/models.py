from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.fields import ExactDecimalField
from invoicing.models import Invoice


class ProposedCorrection(models.Model):
    """That what an agent was invoiced for a month is no longer what the month comes to."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        ISSUED = "issued", _("Issued")
        DISMISSED = "dismissed", _("Dismissed")
        LAPSED = "lapsed", _("No longer needed")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    month = models.DateField(_("month"))
    # None if the agent had no invoice that month.
    invoice = models.ForeignKey(Invoice, models.PROTECT, null=True, related_name="+", verbose_name=_("invoice"))
    # Of the fresh calculation: a dismissal holds until that changes.
    fingerprint = models.CharField(max_length=64)
    sides_to_charge = models.PositiveIntegerField(_("trades to charge"))
    sides_to_credit = models.PositiveIntegerField(_("trades to credit"))
    net = ExactDecimalField(_("net (€)"), decimal_places=2)
    found_at = models.DateTimeField(_("found at"))
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.WAITING)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("decided by")
    )
    note = models.CharField(_("reason for dismissal"), max_length=500, blank=True)
    issued = models.ForeignKey(Invoice, models.PROTECT, null=True, related_name="+", verbose_name=_("issued as"))

    class Meta:
        verbose_name = _("proposed correction")
        verbose_name_plural = _("proposed corrections")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(
                fields=["agent", "month"], condition=models.Q(state="waiting"), name="one_correction_waits_a_month"
            )
        ]

    def __str__(self) -> str:
        return f"{self.agent.name}, {self.month:%Y-%m}"


class ComparedMonth(models.Model):
    """What a month held when it was last compared with its invoices."""

    month = models.DateField(primary_key=True)
    counts = models.JSONField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"
