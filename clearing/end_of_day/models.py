"""Quantities are signed, and long is positive. Amounts are exact, and positive when the agent receives them."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent, Portfolio
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from products.models import Contract
from products.venues import all_segments
from trading.models import Trade


class ClearingDayQuerySet(models.QuerySet["ClearingDay"]):
    def cleared(self) -> "ClearingDayQuerySet":
        return self.filter(cleared_at__isnull=False)


class ClearingDay(models.Model):
    """One calendar day of one segment. The row fixes what the day takes in, so any worker computes the same entries."""

    segment = models.CharField(_("segment"), max_length=20, choices=all_segments)
    day = models.DateField(_("day"))
    # OTC trades, imported trades and cancellations commit in the order of their ids. These are the last that count.
    last_outside_trade = models.BigIntegerField()
    last_cancellation = models.BigIntegerField()
    # The index prices, tariffs and losses of standing that the day uses, since their own tables can be corrected.
    fixings = models.JSONField(default=dict)
    entries_written = models.PositiveIntegerField(default=0)
    cleared_at = models.DateTimeField(_("cleared at"), null=True)
    open_positions = models.PositiveIntegerField(_("open positions"), default=0)

    objects = ClearingDayQuerySet.as_manager()

    class Meta:
        verbose_name = _("clearing day")
        verbose_name_plural = _("clearing days")
        default_permissions = ["view"]
        permissions = [("enter_index", "Can enter an index price or an imbalance tariff")]
        constraints = [models.UniqueConstraint(fields=["segment", "day"], name="one_clearing_a_day")]

    def __str__(self) -> str:
        return f"{self.segment} {self.day}"


class Holding(models.Model):
    agent = models.ForeignKey(Agent, models.PROTECT, db_index=False, related_name="+", verbose_name=_("agent"))
    portfolio = models.ForeignKey(
        Portfolio, models.PROTECT, db_index=False, related_name="+", verbose_name=_("portfolio")
    )
    # One contract names a position, under however many codes it is listed (see `naming`).
    contract = models.ForeignKey(Contract, models.PROTECT, db_index=False, related_name="+", verbose_name=_("contract"))

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.agent} {self.contract}"


class Position(Holding):
    """What is open after the segment's last cleared day. A cascaded or delivered position has no row."""

    quantity = models.BigIntegerField(_("quantity"))
    # What each gas day costs beyond quantity times the latest settlement price. Margin keeps it at nil, so a new price
    # rewrites no row. Without margin it is the whole cost, which can outlast a quantity that has netted to nil.
    unmarked_cost = ExactDecimalField(_("cost not yet marked to market"), decimal_places=3, default=0)

    class Meta:
        verbose_name = _("position")
        verbose_name_plural = _("positions")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["contract", "portfolio"], name="one_position_in_a_contract")]
        indexes = [models.Index(fields=["agent"], name="positions_by_agent")]


class ClearedEntries(models.Manager[Any]):
    """A day's entries are written in several transactions, and exist for readers only once it is cleared."""

    def get_queryset(self) -> models.QuerySet[Any]:
        return super().get_queryset().filter(clearing_day__cleared_at__isnull=False)


class Entry(Holding, AppendOnlyModel):
    clearing_day = models.ForeignKey(
        ClearingDay,
        models.PROTECT,
        db_index=False,
        related_name="+",
        verbose_name=_("clearing day"),
    )
    day = models.DateField(_("day"))
    # Set where the entry makes up for a trade that was imported or cancelled after its day had been cleared.
    correction = models.BooleanField(_("correction"), default=False)

    objects = ClearedEntries()

    class Meta:
        abstract = True
        default_permissions = ["view"]
        indexes = [models.Index(fields=["clearing_day", "agent"], name="%(class)s_by_day")]


class Margin(Entry):
    """A day's mark-to-market of one position."""

    amount = ExactDecimalField(_("amount"), decimal_places=3)

    class Meta(Entry.Meta):
        verbose_name = _("margin")
        verbose_name_plural = _("margins")


class CascadeLeg(Entry):
    """The leg that closes `parent` or one that replaces it. It is no trade: it pays no fee and counts in no price."""

    parent = models.ForeignKey(Contract, models.PROTECT, db_index=False, related_name="+", verbose_name=_("parent"))
    quantity = models.BigIntegerField(_("quantity"))
    price = ExactDecimalField(_("price"), decimal_places=3)

    class Meta(Entry.Meta):
        verbose_name = _("cascade leg")
        verbose_name_plural = _("cascade legs")


class Delivery(Entry):
    """One position's gas on one gas day, and its settlement value. `day` is later only for a correction."""

    gas_day = models.DateField(_("gas day"), db_index=True)
    quantity_mwh = models.BigIntegerField(_("quantity (MWh)"))
    # For the reader: the value of one MWh, rounded. Purchases and sales that net to nil have a value and no price.
    price = ExactDecimalField(_("price"), decimal_places=3, null=True)
    value = ExactDecimalField(_("value"), decimal_places=3)
    # The part of the value that is due to the imbalance tariff. No other agent pays or receives it.
    imbalance = ExactDecimalField(_("of which imbalance"), decimal_places=3, default=0)

    class Meta(Entry.Meta):
        verbose_name = _("delivery")
        verbose_name_plural = _("deliveries")


def outside_trades() -> models.QuerySet[Trade]:
    return Trade.objects.filter(buy_order=None)
