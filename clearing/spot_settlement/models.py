from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from trading.models import Trade


class SettlementPeriod(AppendOnlyModel):
    """A week of gas days whose statements have been issued."""

    first_day = models.DateField(_("first gas day"), unique=True)
    last_day = models.DateField(_("last gas day"))
    closed_at = models.DateTimeField(_("issued at"))
    # No trade of an earlier trading day was left without a statement, so order entry need not look further back.
    unbilled_from = models.DateField()

    class Meta:
        verbose_name = _("settlement period")
        verbose_name_plural = _("settlement periods")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.first_day} – {self.last_day}"


class CashStatement(models.Model):
    """What one agent collects and pays for a period, before tax. Only its payment is ever added to it."""

    period = models.ForeignKey(SettlementPeriod, models.PROTECT, related_name="statements", verbose_name=_("period"))
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    collections = ExactDecimalField(_("collections (€)"), decimal_places=2)
    payments = ExactDecimalField(_("payments (€)"), decimal_places=2)
    # Positive when the agent collects.
    net = ExactDecimalField(_("net (€)"), decimal_places=2)
    paid_on = models.DateField(_("paid on"), null=True)
    payment_reference = models.CharField(_("payment reference"), max_length=64, blank=True)

    class Meta:
        verbose_name = _("statement of collections and payments")
        verbose_name_plural = _("collections and payments")
        default_permissions = ["view"]
        permissions = [("settle_cashstatement", "Can mark statements of collections and payments as paid")]
        constraints = [models.UniqueConstraint(fields=["period", "agent"], name="one_cash_statement_a_period")]

    def __str__(self) -> str:
        return f"CP-{self.period.last_day:%Y%m%d}-{self.agent.eic}"


class CashStatementLine(AppendOnlyModel):
    statement = models.ForeignKey(CashStatement, models.PROTECT, related_name="lines")
    trade = models.ForeignKey(Trade, models.PROTECT, db_index=False, related_name="cash_lines")
    bought = models.BooleanField()
    # Undoes an earlier statement's line, for a trade that was cancelled since.
    reversal = models.BooleanField()
    amount = ExactDecimalField(decimal_places=2)

    class Meta:
        default_permissions = ()
        constraints = [models.UniqueConstraint(fields=["trade", "bought", "reversal"], name="trade_is_settled_once")]

    def __str__(self) -> str:
        return f"{self.trade_id} {self.amount}"

    @property
    def volume_mwh(self) -> int:
        return -self.trade.volume_mwh if self.reversal else self.trade.volume_mwh
