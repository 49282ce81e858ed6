from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from products.models import Contract
from trading.models.orders import Order
from trading.models.trades import Trade


class ClaimQuerySet(models.QuerySet["Claim"]):
    def open(self) -> "ClaimQuerySet":
        return self.filter(status=Claim.Status.OPEN)

    def like(self, claim: "Claim") -> "ClaimQuerySet":
        """Those about the same trade, auction or order."""
        same = self.filter(kind=claim.kind, contract=claim.contract, event_at=claim.event_at, order=claim.order)
        return same.filter(trade=claim.trade) if claim.kind == Claim.Kind.TRADE else same


class Claim(models.Model):
    """An agent's consultation or claim (rule 4.7), and the market's answer, which is given once."""

    class Kind(models.TextChoices):
        CONSULTATION = "consultation", _("Consultation")
        TRADE = "trade", _("Claim against a trade")
        AUCTION = "auction", _("Claim against an auction")
        ORDER = "order", _("Claim about an order")

    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        ANSWERED = "answered", _("Answered")
        REJECTED = "rejected", _("Rejected")
        UPHELD = "upheld", _("Upheld")

    class Remedy(models.TextChoices):
        CANCELLED = "cancelled", _("Trades cancelled and orders withdrawn")
        ANNULLED = "annulled", _("Auction annulled")
        REPEATED = "repeated", _("Auction repeated")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="claims", verbose_name=_("agent"))
    kind = models.CharField(_("kind"), max_length=12, choices=Kind)
    contract = models.ForeignKey(Contract, models.PROTECT, null=True, related_name="+", verbose_name=_("contract"))
    trade = models.ForeignKey(Trade, models.PROTECT, null=True, related_name="claims", verbose_name=_("trade"))
    order = models.ForeignKey(Order, models.PROTECT, null=True, related_name="+", verbose_name=_("order"))
    # When the five minutes began. With the contract, it also says which auction is meant.
    event_at = models.DateTimeField(_("time of the event"), null=True)
    text = models.TextField(_("the agent's words"))
    filed_at = models.DateTimeField(_("filed at"))
    filed_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("filed by")
    )

    status = models.CharField(_("status"), max_length=8, choices=Status, default=Status.OPEN)
    remedy = models.CharField(_("remedy"), max_length=9, choices=Remedy, blank=True)
    answer = models.TextField(_("answer"), blank=True)
    decided_at = models.DateTimeField(_("answered at"), null=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("answered by")
    )

    objects = ClaimQuerySet.as_manager()

    class Meta:
        verbose_name = _("consultation or claim")
        verbose_name_plural = _("consultations and claims")
        default_permissions = ["view"]
        permissions = [("decide_claim", "Can answer consultations and decide claims")]
        constraints = [
            models.CheckConstraint(
                name="closed_claim_has_an_answer",
                condition=models.Q(status="open") | (models.Q(decided_at__isnull=False) & ~models.Q(answer="")),
            ),
            models.CheckConstraint(
                name="claim_has_a_subject",
                condition=models.Q(kind="consultation") | models.Q(contract__isnull=False, event_at__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} #{self.pk}"

    @property
    def subject(self) -> str:
        about = self.trade or (self.order.ref if self.order else None)
        return " · ".join(str(part) for part in (self.contract, about) if part)
