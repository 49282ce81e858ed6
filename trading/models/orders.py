from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from agents.models import Agent, Intermediary, Portfolio
from common.fields import ExactDecimalField
from products.models import Contract


class Order(models.Model):
    """An order as it now stands. The journal holds its history, and only the book's writer changes this row."""

    class Side(models.TextChoices):
        BUY = "buy", _("Buy")
        SELL = "sell", _("Sell")

    class Type(models.TextChoices):
        LIMIT = "limit", _("Simple")
        MARKET = "market", _("Market")
        FILL_AND_KILL = "fak", _("Fill and kill")
        FILL_OR_KILL = "fok", _("Fill or kill")
        ICEBERG = "iceberg", _("Iceberg")
        ALL_OR_NONE = "aon", _("All or none")
        MINIMUM_VOLUME = "minvol", _("Minimum volume")

    class Validity(models.TextChoices):
        SESSION = "session", _("This session")
        AUCTION = "auction", _("Auction only")
        CARRY = "carry", _("Later sessions too")

    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        FILLED = "filled", _("Filled")
        CANCELLED = "cancelled", pgettext_lazy("an order", "Cancelled")
        KILLED = "killed", _("Killed")
        EXPIRED = "expired", _("Expired")
        WITHDRAWN = "withdrawn", _("Withdrawn by the market")

    # Every index slows order entry, so the foreign keys have none of their own.
    id = models.BigIntegerField("ID", primary_key=True)
    contract = models.ForeignKey(Contract, models.PROTECT, db_index=False, verbose_name=_("contract"))
    agent = models.ForeignKey(Agent, models.PROTECT, db_index=False, related_name="orders", verbose_name=_("agent"))
    portfolio = models.ForeignKey(Portfolio, models.PROTECT, db_index=False, verbose_name=_("portfolio"))
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL,
        models.PROTECT,
        null=True,
        db_index=False,
        related_name="+",
        verbose_name=_("entered by"),
    )
    representative = models.ForeignKey(
        Intermediary, models.PROTECT, null=True, db_index=False, related_name="+", verbose_name=_("representative")
    )
    ref = models.CharField(_("reference"), max_length=64)
    # What was first asked for, to tell a repeated request from another order under the same reference.
    fingerprint = models.CharField(max_length=200)
    entered_at = models.DateTimeField(_("entered at"))
    side = models.CharField(_("side"), max_length=4, choices=Side)
    type = models.CharField(_("type"), max_length=7, choices=Type)
    # One of `Validity`, or the last day as YYYY-MM-DD.
    validity = models.CharField(_("validity"), max_length=10)
    min_quantity = models.PositiveIntegerField(_("minimum volume"), null=True)
    algorithm = models.CharField(_("algorithm"), max_length=30, blank=True, db_default="")
    peak = models.PositiveIntegerField(_("peak"), null=True)
    step = ExactDecimalField(_("price step"), decimal_places=3, null=True)

    status = models.CharField(_("status"), max_length=9, choices=Status)
    reason = models.CharField(_("reason"), max_length=40, blank=True)
    price = ExactDecimalField(_("price"), decimal_places=3, null=True)
    # What has not traded, hidden part included. It stays when the order ends.
    quantity = models.PositiveIntegerField(_("quantity left"))
    visible = models.PositiveIntegerField(_("quantity shown"))
    filled = models.PositiveIntegerField(_("quantity traded"))
    # Its place in the book's queue, and the only name by which other agents know it.
    priority = models.BigIntegerField(_("priority number"))
    # Counts on with each modification that costs the order its priority.
    case_number = models.PositiveIntegerField(_("case number"), db_default=1)

    class Meta:
        verbose_name = _("order")
        verbose_name_plural = _("orders")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["ref", "agent"], name="order_ref_is_unique")]
        indexes = [
            models.Index(fields=["contract", "side", "price"], condition=models.Q(status="open"), name="open_orders"),
            models.Index(fields=["agent", "entered_at"], name="orders_by_agent"),
            models.Index(fields=["entered_at", "id"], name="orders_by_time"),
        ]

    def __str__(self) -> str:
        return f"{self.id} ({self.ref})"
