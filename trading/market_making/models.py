from decimal import Decimal

from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from products.models import Contract
from products.switching.running import running_products, running_venues


def quotable_products() -> dict[str, str]:
    """The names of the products that have an order book, by `venue/product`."""
    return {
        f"{venue.code}/{product.key}": f"{gettext(product.name)} ({venue.name})"
        for venue in running_venues()
        for product in running_products(venue)
        if any(series.order_book for series in product.series)
    }


class MakerAgreement(models.Model):
    """An agent's promise to quote. Its terms never change: new terms are a new agreement."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="maker_agreements", verbose_name=_("agent"))
    products = models.JSONField(_("products"))
    maturities = models.PositiveSmallIntegerField(_("nearest contracts of each product"))
    max_spread = ExactDecimalField(_("maximum spread (€/MWh)"), decimal_places=3)
    min_quantity = models.PositiveIntegerField(_("minimum quantity"))
    required_share = ExactDecimalField(_("share of the session (%)"), decimal_places=2)
    valid_from = models.DateField(_("first day"))
    valid_until = models.DateField(_("last day"), null=True, blank=True)
    measured_until = models.DateField(_("measured up to"), null=True, blank=True)

    class Meta:
        verbose_name = _("market making agreement")
        verbose_name_plural = _("market making agreements")
        default_permissions = ["view", "change"]

    def __str__(self) -> str:
        return f"{self.agent} ({self.pk})"

    @property
    def product_names(self) -> str:
        names = quotable_products()
        return ", ".join(names.get(key, key) for key in self.products)


class Presence(models.Model):
    """For how long the market traded continuously, and for how much of that the quotes were good. In microseconds."""

    open_time = models.BigIntegerField(default=0)
    quoted_time = models.BigIntegerField(default=0)

    class Meta:
        abstract = True

    @property
    def share(self) -> Decimal | None:
        """A percentage, rounded down, so that a near miss never reads as the share that was promised."""
        return Decimal(self.quoted_time * 10_000 // self.open_time).scaleb(-2) if self.open_time else None

    @property
    def open_seconds(self) -> Decimal:
        return Decimal(self.open_time).scaleb(-6)

    @property
    def quoted_seconds(self) -> Decimal:
        return Decimal(self.quoted_time).scaleb(-6)

    def reaches(self, required_share: Decimal) -> bool:
        return self.share is not None and self.share >= required_share


class MakerReport(Presence):
    """One agreement's month. It grows day by day until it is final."""

    agreement = models.ForeignKey(MakerAgreement, models.PROTECT, related_name="reports", verbose_name=_("agreement"))
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    month = models.DateField(_("month"))
    final = models.BooleanField(_("final"), default=False)

    class Meta:
        verbose_name = _("market maker's report")
        verbose_name_plural = _("market makers' reports")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["agreement", "month"], name="one_maker_report_a_month")]

    def __str__(self) -> str:
        return f"{self.agent}, {self.month:%Y-%m}"

    @property
    def kept(self) -> bool:
        return self.reaches(self.agreement.required_share)

    @property
    def verdict(self) -> StrOrPromise:
        if self.share is None:
            return _("No session to measure")
        if self.final:
            return _("Kept") if self.kept else _("Not kept")
        return _("Kept so far") if self.kept else _("Not kept so far")


class MakerSession(Presence, AppendOnlyModel):
    """One contract's trading day in a report."""

    report = models.ForeignKey(MakerReport, models.PROTECT, related_name="sessions")
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    day = models.DateField(_("trading day"))

    class Meta:
        verbose_name = _("session")
        verbose_name_plural = _("sessions")
        ordering = ["day", "pk"]
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["report", "contract", "day"], name="maker_session_is_unique")]

    def __str__(self) -> str:
        return f"{self.contract} {self.day}"

    @property
    def kept(self) -> bool:
        return self.reaches(self.report.agreement.required_share)

    @property
    def open_for(self) -> str:
        return _duration(self.open_time)

    @property
    def quoted_for(self) -> str:
        return _duration(self.quoted_time)


def _duration(micros: int) -> str:
    minutes, seconds = divmod(micros // 1_000_000, 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
