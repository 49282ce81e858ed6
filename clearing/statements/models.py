from django.utils.translation import gettext_lazy as _

from agents.models import Agent


class ClearingAccount(Agent):
    """The register, as staff's way to each agent's clearing pages."""

    class Meta:
        proxy = True
        verbose_name = _("clearing account")
        verbose_name_plural = _("clearing accounts")
        default_permissions = ["view"]
