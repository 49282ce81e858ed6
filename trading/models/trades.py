from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent, Portfolio
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from products.models import Contract
from trading.models.orders import Order


class TradeQuerySet(models.QuerySet["Trade"]):
    def standing(self) -> "TradeQuerySet":
        return self.filter(cancellation__isnull=True)

    def of_agent(self, agent_id: int) -> "TradeQuerySet":
        return self.filter(models.Q(buyer_id=agent_id) | models.Q(seller_id=agent_id))


class Trade(AppendOnlyModel):
    class Origin(models.TextChoices):
        AUCTION = "auction", _("Auction")
        CONTINUOUS = "continuous", _("Continuous market")
        OTC = "otc", _("OTC")
        VOICE = "voice", _("Voice")

    # The name by which everyone knows the trade: ours is "B<book>-<number>", an imported one keeps its own.
    reference = models.CharField(_("trade id"), max_length=64, unique=True)
    contract = models.ForeignKey(Contract, models.PROTECT, db_index=False, verbose_name=_("contract"))
    time = models.DateTimeField(_("time"))
    day = models.DateField(_("trading day"))
    origin = models.CharField(_("origin"), max_length=10, choices=Origin)
    # Made on another platform: it pays fees and makes positions, but counts in no price of ours.
    imported = models.BooleanField(_("imported"), default=False)
    price = ExactDecimalField(_("price"), decimal_places=3)
    quantity = models.PositiveIntegerField(_("quantity"))
    volume_mwh = models.PositiveBigIntegerField(_("volume (MWh)"))
    buyer = models.ForeignKey(Agent, models.PROTECT, db_index=False, related_name="+", verbose_name=_("buyer"))
    seller = models.ForeignKey(Agent, models.PROTECT, db_index=False, related_name="+", verbose_name=_("seller"))
    buyer_portfolio = models.ForeignKey(
        Portfolio, models.PROTECT, db_index=False, related_name="+", verbose_name=_("buyer’s portfolio")
    )
    seller_portfolio = models.ForeignKey(
        Portfolio, models.PROTECT, db_index=False, related_name="+", verbose_name=_("seller’s portfolio")
    )
    buy_order = models.ForeignKey(
        Order, models.PROTECT, null=True, db_index=False, related_name="+", verbose_name=_("buy order")
    )
    sell_order = models.ForeignKey(
        Order, models.PROTECT, null=True, db_index=False, related_name="+", verbose_name=_("sell order")
    )

    objects = TradeQuerySet.as_manager()

    class Meta:
        verbose_name = _("trade")
        verbose_name_plural = _("trades")
        default_permissions = ["view"]
        permissions = [("import_trade", "Can import trades"), ("cancel_trade", "Can cancel trades")]
        constraints = [
            models.CheckConstraint(name="trade_has_quantity", condition=models.Q(quantity__gt=0)),
            models.CheckConstraint(name="trade_has_two_parties", condition=~models.Q(buyer=models.F("seller"))),
        ]
        indexes = [
            models.Index(fields=["day", "contract"], name="trades_by_day"),
            models.Index(fields=["buyer", "day"], name="trades_by_buyer"),
            models.Index(fields=["seller", "day"], name="trades_by_seller"),
            models.Index(fields=["id"], condition=models.Q(buy_order=None), name="trades_outside_the_books"),
        ]

    def __str__(self) -> str:
        return self.reference


class TradeCancellation(AppendOnlyModel):
    trade = models.OneToOneField(Trade, models.PROTECT, related_name="cancellation")
    at = models.DateTimeField(_("cancelled at"))
    reason = models.TextField(_("reason"))

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.trade)
