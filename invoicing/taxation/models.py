from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.fields import ExactDecimalField
from common.triggers import reference_data
from invoicing.models.invoices import InvoiceLine
from invoicing.tax import Regime


@reference_data()
class VatRate(models.Model):
    """The standard rate, until a later row. Before the first it is `tax.STANDARD_RATE`."""

    rate = ExactDecimalField(_("rate (%)"), decimal_places=2)
    valid_from = models.DateField(_("valid from"), unique=True)

    class Meta:
        verbose_name = _("VAT rate")
        verbose_name_plural = _("VAT rates")
        ordering = ["-valid_from"]
        default_permissions = ["view", "add", "delete"]

    def __str__(self) -> str:
        return f"{self.rate}% ({self.valid_from})"


@reference_data()
class TaxOverride(models.Model):
    """Holds until a later row for the same agent and kind. A row without a regime brings the default back."""

    agent = models.ForeignKey(Agent, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("agent"))
    kind = models.CharField(_("kind of fee"), max_length=20, choices=InvoiceLine.Kind, blank=True)
    regime = models.CharField(_("tax regime"), max_length=20, choices=Regime, blank=True)
    rate = ExactDecimalField(_("rate (%)"), decimal_places=2, null=True, blank=True)
    valid_from = models.DateField(_("valid from"))
    reason = models.CharField(_("reason"), max_length=500)

    class Meta:
        verbose_name = _("tax override")
        verbose_name_plural = _("tax overrides")
        ordering = ["-valid_from", "-pk"]
        default_permissions = ["view", "add", "delete"]
        constraints = [
            models.UniqueConstraint(fields=["agent", "kind", "valid_from"], name="agents_tax_override_is_unique"),
            models.UniqueConstraint(
                fields=["kind", "valid_from"], condition=models.Q(agent=None), name="kinds_tax_override_is_unique"
            ),
        ]

    def __str__(self) -> str:
        scope = ", ".join(str(part) for part in (self.agent, self.get_kind_display()) if part)
        return f"{scope} ({self.valid_from})"
