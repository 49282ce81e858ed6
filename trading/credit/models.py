from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent


class CreditLimit(models.Model):
    """How much an agent will have outstanding with one counterparty. Zero bars it; without a row there is no limit."""

    agent = models.ForeignKey(Agent, models.PROTECT, db_index=False, related_name="+", verbose_name=_("set by"))
    counterparty = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("counterparty"))
    limit_mwh = models.PositiveBigIntegerField(_("limit (MWh)"), help_text=_("Zero bars the counterparty."))
    set_at = models.DateTimeField(_("set at"))

    class Meta:
        verbose_name = _("credit limit")
        verbose_name_plural = _("credit limits")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(fields=["agent", "counterparty"], name="one_credit_limit_for_a_counterparty"),
            models.CheckConstraint(name="credit_has_two_parties", condition=~models.Q(agent=models.F("counterparty"))),
        ]

    def __str__(self) -> str:
        return f"{self.agent} → {self.counterparty}"
