from datetime import date

from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.fields import ExactDecimalField
from trading.market_making.models import MakerAgreement


class AgentTerms(models.Model):
    """Holds for a run of months, each named by its first day. Only its end can change: new terms are a new record."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    first_month = models.DateField(_("first month"))
    last_month = models.DateField(_("last month"), null=True, blank=True)

    class Meta:
        abstract = True

    @staticmethod
    def covering(month: date) -> models.Q:
        return models.Q(first_month__lte=month) & (models.Q(last_month=None) | models.Q(last_month__gte=month))

    @property
    def is_one_off(self) -> bool:
        return self.first_month == self.last_month


class AgreedItem(AgentTerms):
    """An amount on the agent's monthly invoice: another fee (rule 6.2.2), or the bank commission (rule 2.4)."""

    class Kind(models.TextChoices):
        AGREED = "agreed", _("Agreed item")
        BANK_COMMISSION = "bank_commission", _("Bank commission")

    kind = models.CharField(_("kind"), max_length=20, choices=Kind)
    description = models.CharField(_("description"), max_length=200, blank=True)
    amount = ExactDecimalField(_("amount (€)"), decimal_places=2)

    class Meta:
        verbose_name = _("agreed item")
        verbose_name_plural = _("agreed items")
        default_permissions = ["view", "change"]
        constraints = [
            models.CheckConstraint(name="agreed_item_is_positive", condition=models.Q(amount__gt=0)),
            models.UniqueConstraint(
                fields=["agent", "first_month"],
                condition=models.Q(kind="bank_commission"),
                name="one_bank_commission_a_month",
            ),
        ]

    def __str__(self) -> str:
        return self.description or self.get_kind_display()

    @property
    def source(self) -> str:
        return f"{self.kind}:{self.pk}"


class Rebate(AgentTerms):
    """What a market maker earns in each month in which it keeps its agreement."""

    agreement = models.ForeignKey(MakerAgreement, models.PROTECT, related_name="+", verbose_name=_("agreement"))
    share = ExactDecimalField(_("share of trading fees (%)"), decimal_places=2)
    amount = ExactDecimalField(_("fixed amount (€)"), decimal_places=2)

    class Meta:
        verbose_name = _("rebate")
        verbose_name_plural = _("rebates")
        default_permissions = ["view", "change"]

    def __str__(self) -> str:
        return _("Market maker's rebate, agreement %(number)d") % {"number": self.agreement_id}

    @property
    def source(self) -> str:
        return f"rebate:{self.pk}"
