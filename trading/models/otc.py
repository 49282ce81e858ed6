from datetime import datetime

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent, Intermediary, Portfolio
from common.fields import ExactDecimalField
from products.models import Contract
from trading.models.trades import Trade


class OtcRegistrationQuerySet(models.QuerySet["OtcRegistration"]):
    def of_agent(self, agent_id: int) -> "OtcRegistrationQuerySet":
        return self.filter(models.Q(buyer_id=agent_id) | models.Q(seller_id=agent_id))

    def in_full(self) -> "OtcRegistrationQuerySet":
        parties = ("buyer", "seller", "registering_agent", "broker")
        return self.select_related("contract", "trade__cancellation", *parties)


class OtcRegistration(models.Model):
    """A bilateral deal on its way to becoming a trade (rule 4.1.1). Its terms never change."""

    class Status(models.TextChoices):
        PENDING = "pending", _("Pending")
        CONFIRMED = "confirmed", _("Confirmed")
        REJECTED = "rejected", _("Rejected")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")

    ref = models.CharField(_("registrant's reference"), max_length=64)
    registering_agent = models.ForeignKey(
        Agent, models.PROTECT, null=True, related_name="+", verbose_name=_("registering agent")
    )
    broker = models.ForeignKey(Intermediary, models.PROTECT, null=True, related_name="+", verbose_name=_("broker"))
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("entered by")
    )
    registered_at = models.DateTimeField(_("registered at"))
    day = models.DateField(_("trading day"), db_index=True)
    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name=_("contract"))
    price = ExactDecimalField(_("price"), decimal_places=3)
    quantity = models.PositiveIntegerField(_("quantity"))
    buyer = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("buyer"))
    seller = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("seller"))
    # A party names its portfolio when it confirms.
    buyer_portfolio = models.ForeignKey(
        Portfolio, models.PROTECT, null=True, related_name="+", verbose_name=_("buyer’s portfolio")
    )
    seller_portfolio = models.ForeignKey(
        Portfolio, models.PROTECT, null=True, related_name="+", verbose_name=_("seller’s portfolio")
    )
    buyer_confirmed_at = models.DateTimeField(_("confirmed by the buyer"), null=True)
    seller_confirmed_at = models.DateTimeField(_("confirmed by the seller"), null=True)
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.PENDING)
    ended_at = models.DateTimeField(_("ended at"), null=True)
    trade = models.OneToOneField(Trade, models.PROTECT, null=True, related_name="registration", verbose_name=_("trade"))

    objects = OtcRegistrationQuerySet.as_manager()

    class Meta:
        verbose_name = _("OTC registration")
        verbose_name_plural = _("OTC registrations")
        default_permissions = ["view"]
        permissions = [("import_otcregistration", "Can register OTC trades from a file, for an agent or a broker")]
        constraints = [
            models.UniqueConstraint(fields=["registering_agent", "ref"], name="otc_ref_is_unique_for_an_agent"),
            models.UniqueConstraint(fields=["broker", "ref"], name="otc_ref_is_unique_for_a_broker"),
            models.CheckConstraint(name="otc_has_two_parties", condition=~models.Q(buyer=models.F("seller"))),
            models.CheckConstraint(
                name="otc_has_one_registrant",
                condition=models.Q(registering_agent=None, broker__isnull=False)
                | models.Q(registering_agent__isnull=False, broker=None),
            ),
            models.CheckConstraint(
                name="otc_is_a_trade_when_both_confirm",
                condition=models.Q(
                    status="confirmed",
                    trade__isnull=False,
                    buyer_confirmed_at__isnull=False,
                    seller_confirmed_at__isnull=False,
                )
                | (~models.Q(status="confirmed") & models.Q(trade=None)),
            ),
        ]
        indexes = [models.Index(fields=["day"], condition=models.Q(status="pending"), name="otc_pending")]

    def __str__(self) -> str:
        return f"{self.pk} ({self.contract})"

    @property
    def registrant(self) -> Agent | Intermediary:
        registrant = self.registering_agent or self.broker
        assert registrant is not None
        return registrant

    @property
    def awaited(self) -> list[Agent]:
        """The parties that have yet to confirm."""
        parties = [(self.buyer, self.buyer_confirmed_at), (self.seller, self.seller_confirmed_at)]
        return [party for party, at in parties if at is None and self.status == self.Status.PENDING]

    @property
    def registrant_portfolio(self) -> Portfolio | None:
        if self.registering_agent_id is None:
            return None
        return self.buyer_portfolio if self.registering_agent_id == self.buyer_id else self.seller_portfolio

    def note_confirmation(self, agent_id: int, portfolio_id: int, at: datetime) -> None:
        if agent_id == self.buyer_id:
            self.buyer_portfolio_id, self.buyer_confirmed_at = portfolio_id, at
        else:
            self.seller_portfolio_id, self.seller_confirmed_at = portfolio_id, at
