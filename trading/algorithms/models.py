from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.triggers import reference_data


@reference_data()
class Algorithm(models.Model):
    """Its code marks orders for ever, so it is never deleted, renamed or given to another."""

    code = models.CharField(_("code"), max_length=30, unique=True)
    name = models.CharField(_("name"), max_length=100)
    description = models.TextField(_("what it does"))
    agent = models.ForeignKey(
        Agent, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("only for")
    )
    registered_at = models.DateTimeField(_("registered at"))
    revoked_at = models.DateTimeField(_("revoked at"), null=True, blank=True)
    revoked_because = models.CharField(_("reason for revoking"), max_length=200, blank=True)

    class Meta:
        verbose_name = _("algorithm")
        verbose_name_plural = _("algorithms")
        default_permissions = ["view", "add"]
        permissions = [("revoke_algorithm", "Can revoke an algorithm")]

    def __str__(self) -> str:
        return self.code
