from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from agents.withdrawal.models import Withdrawal
from common.fields import ExactDecimalField
from invoicing.models import Fee


class FeeReview(models.Model):
    """A draft of the fees that change on one day. It charges nobody until it is published as `Fee` rows."""

    title = models.CharField(_("title"), max_length=100)
    valid_from = models.DateField(_("valid from"))
    published_on = models.DateField(_("published on"), null=True, editable=False)

    class Meta:
        verbose_name = _("fee review")
        verbose_name_plural = _("fee reviews")
        ordering = ["-valid_from", "-pk"]
        permissions = [("publish_feereview", "Can publish a fee review")]

    def __str__(self) -> str:
        return self.title

    def proposed_fees(self) -> list[Fee]:
        return [row.as_fee() for row in self.rows.all()]


class ProposedFee(models.Model):
    review = models.ForeignKey(FeeReview, models.CASCADE, related_name="rows", db_index=False)
    kind = models.CharField(_("kind"), max_length=20, choices=Fee.Kind)
    segment = models.CharField(_("segment"), max_length=20)
    family = models.CharField(_("family"), max_length=60, blank=True)
    amount = ExactDecimalField(_("amount"), decimal_places=6)

    class Meta:
        verbose_name = _("new fee")
        verbose_name_plural = _("new fees")
        ordering = ["pk"]
        unique_together = [("review", "kind", "segment", "family")]

    def __str__(self) -> str:
        return self.get_kind_display()

    def as_fee(self) -> Fee:
        """Not saved."""
        scope = {"kind": self.kind, "segment": self.segment, "family": self.family}
        return Fee(**scope, amount=self.amount, valid_from=self.review.valid_from)


class FeeRejection(models.Model):
    """That an agent rejected the fees that start on a day (rule 6.2.1)."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    valid_from = models.DateField(_("fees from"))
    rejected_at = models.DateTimeField(_("rejected at"))
    withdrawal = models.ForeignKey(Withdrawal, models.PROTECT, related_name="+", verbose_name=_("withdrawal"))

    class Meta:
        verbose_name = _("rejection of new fees")
        verbose_name_plural = _("rejections of new fees")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["agent", "valid_from"], name="fees_are_rejected_once")]

    def __str__(self) -> str:
        return f"{self.agent} ({self.valid_from})"
