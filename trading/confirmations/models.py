from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.models import AppendOnlyModel
from trading.models import Trade


class SettlementInstructions(AppendOnlyModel):
    """One version of what an agent's counterparties need in order to pay it and to deliver to it."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    set_at = models.DateTimeField(_("set at"))
    # It holds for trades with a higher id. Ids order the two exactly, which the clocks of several hosts cannot.
    after_trade = models.BigIntegerField(editable=False)
    bank = models.CharField(_("bank"), max_length=100, blank=True)
    iban = models.CharField(_("IBAN"), max_length=34)
    bic = models.CharField(_("BIC"), max_length=11, blank=True)
    delivery = models.CharField(_("delivery details"), max_length=500, blank=True)
    agreement = models.CharField(_("master agreement"), max_length=200, blank=True)

    class Meta:
        verbose_name = _("settlement instructions")
        verbose_name_plural = _("settlement instructions")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return str(self.agent)


class Confirmation(AppendOnlyModel):
    """Both parties have been told of the trade, in these words. Each side holds the fields of a `Party`."""

    trade = models.OneToOneField(Trade, models.PROTECT, primary_key=True, related_name="confirmation")
    made_at = models.DateTimeField()
    buyer = models.JSONField()
    seller = models.JSONField()

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.trade)
