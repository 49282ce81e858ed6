from decimal import Decimal

from django.db import models
from django.utils.translation import gettext_lazy as _

from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from common.money import shown_price
from products.models import Contract
from trading.models import Book, Trade


class TradePublication(AppendOnlyModel):
    """What the public was told of a trade. Public doors read this row and never the trade, so they cannot tell more."""

    class Kind(models.TextChoices):
        LIMITED = "limited", _("All but the volume")
        FULL = "full", _("Full detail")
        CANCELLATION = "cancellation", _("Cancellation")

    trade = models.ForeignKey(
        Trade, models.PROTECT, db_index=False, related_name="publications", verbose_name=_("trade")
    )
    kind = models.CharField(_("content"), max_length=12, choices=Kind)
    # Random, since gaps in the trades' own numbers would count the deferred ones.
    code = models.CharField(_("transaction code"), max_length=32)
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    day = models.DateField(_("trading day"), db_index=True)
    traded_at = models.DateTimeField(_("traded at"))
    price = ExactDecimalField(_("price"), decimal_places=3)
    quantity = models.PositiveIntegerField(_("quantity"), null=True)
    volume_mwh = models.PositiveBigIntegerField(_("volume (MWh)"), null=True)
    flags = models.CharField(_("flags"), max_length=30, blank=True)
    deadline = models.DateTimeField(_("deadline"))
    published_at = models.DateTimeField(_("published at"), db_index=True)

    class Meta:
        verbose_name = _("published trade")
        verbose_name_plural = _("published trades")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(fields=["trade", "kind"], name="trade_is_published_once"),
            models.CheckConstraint(
                name="limited_publication_has_no_volume",
                condition=~models.Q(kind="limited") | models.Q(quantity=None, volume_mwh=None),
            ),
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def shown_price(self) -> Decimal:
        return shown_price(self.price, self.contract.tick)

    @property
    def notional(self) -> Decimal | None:
        return None if self.volume_mwh is None else self.shown_price * self.volume_mwh


class QuotePublication(AppendOnlyModel):
    """The public part of a book, from `at` until the contract's next row."""

    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+")
    day = models.DateField()
    at = models.DateTimeField()
    # In priority, each {"price": "50.10", "quantity": 5}.
    bids = models.JSONField()
    asks = models.JSONField()
    published_at = models.DateTimeField()

    class Meta:
        default_permissions = []
        indexes = [models.Index(fields=["day", "contract"], name="quotes_by_day")]

    def __str__(self) -> str:
        return f"{self.contract} {self.at}"


class QuoteMark(models.Model):
    """How far a book's journal has been published."""

    book = models.OneToOneField(Book, models.PROTECT, primary_key=True, related_name="quote_mark")
    sequence = models.BigIntegerField(default=0)
    hash = models.CharField(max_length=64, default="")
    session_sequence = models.BigIntegerField(default=0)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.book)
