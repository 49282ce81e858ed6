from django.conf import settings
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from agents.models import Agent

USER = settings.AUTH_USER_MODEL


class Contact(models.Model):
    """Whom the operator calls about one kind of matter."""

    class Purpose(models.TextChoices):
        GENERAL = "general", _("General contact")
        TRADING = "trading", _("Trading contact")
        FINANCE = "finance", _("Finance contact")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="contacts", verbose_name=_("agent"))
    purpose = models.CharField(_("purpose"), max_length=10, choices=Purpose)
    name = models.CharField(_("name"), max_length=150, blank=True)
    email = models.EmailField(_("email"), blank=True)
    phone = models.CharField(_("telephone"), max_length=30, blank=True)

    class Meta:
        verbose_name = _("contact")
        verbose_name_plural = _("contacts")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["agent", "purpose"], name="one_contact_for_a_purpose")]

    def __str__(self) -> str:
        return self.get_purpose_display()


class DataChange(models.Model):
    """A change that was asked for or made. Together they are the history of an agent's data.

    Not append-only, because its values can be personal data. The audit trail has an entry for each step.
    """

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        MADE = "made", _("In effect")
        DECLINED = "declined", _("Declined")
        CANCELLED = "cancelled", _("Taken back")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="data_changes", verbose_name=_("agent"))
    fields = models.JSONField(_("fields"))
    old = models.JSONField(default=dict)
    new = models.JSONField(default=dict)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.WAITING)
    # Empty where the operator made the change unasked.
    asked_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("asked by"))
    entered_at = models.DateTimeField(_("entered"))
    note = models.TextField(_("agent's note"), blank=True)
    decided_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("decided by"))
    decided_at = models.DateTimeField(_("decided"), null=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("change of data")
        verbose_name_plural = _("changes of data")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(fields=["agent"], condition=models.Q(status="waiting"), name="one_waiting_change")
        ]

    def __str__(self) -> str:
        return gettext("Change %(number)s of %(agent)s") % {"number": self.pk, "agent": self.agent}
