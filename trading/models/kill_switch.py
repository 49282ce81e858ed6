from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.triggers import reference_data


@reference_data()
class KillSwitchPull(models.Model):
    """A time during which an agent stopped its own trading. The switch is pulled while a row has no release."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    pulled_at = models.DateTimeField(_("pulled at"))
    pulled_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("pulled by")
    )
    reason = models.CharField(_("reason"), max_length=200, blank=True)
    orders_withdrawn = models.PositiveIntegerField(_("orders withdrawn"), default=0)
    released_at = models.DateTimeField(_("released at"), null=True)
    released_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("released by")
    )

    class Meta:
        verbose_name = _("kill switch")
        verbose_name_plural = _("kill switches")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(fields=["agent"], condition=models.Q(released_at=None), name="one_pull_at_a_time")
        ]

    def __str__(self) -> str:
        return str(self.agent)
