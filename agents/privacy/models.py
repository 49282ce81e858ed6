from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent


class Retention(models.Model):
    """The personal data of a company whose relationship with the operator has ended."""

    agent = models.OneToOneField(Agent, models.PROTECT, related_name="retention", verbose_name=_("company"))
    ended_on = models.DateField(_("relationship ended"))
    erase_on = models.DateField(_("to be erased on"))
    postponed_for = models.CharField(_("postponed for"), max_length=200, blank=True)
    # What was taken out of the working tables, by model, row and field. No page shows it.
    blocked = models.JSONField(default=dict)
    erased_at = models.DateTimeField(_("erased"), null=True)

    class Meta:
        verbose_name = _("blocked personal data")
        verbose_name_plural = _("blocked personal data")
        default_permissions = ["view", "change"]
        permissions = [("export_personal_data", "Can export personal data, blocked data too")]

    def __str__(self) -> str:
        return str(self.agent)
