from decimal import Decimal

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from products.models import Contract
from trading.models import Session


class Detector(models.TextChoices):
    LINKED = "linked", _("Trades between linked agents")
    ROUND_TRIP = "round_trip", _("Round trip")
    WITHDRAWAL = "withdrawal", _("Large order withdrawn after a trade")
    LAST_PRICE = "last_price", _("Trades that moved the last price")
    OTC_PRICE = "otc_price", _("OTC price far from the book")
    ORDER_RATIO = "order_ratio", _("Extreme ratio of orders to trades")


def _whole(label: StrOrPromise, default: int, most: int = 1_000_000) -> "models.PositiveIntegerField[int, int]":
    return models.PositiveIntegerField(
        label, default=default, validators=[MinValueValidator(1), MaxValueValidator(most)]
    )


def _decimal(label: StrOrPromise, default: str, least: str = "0.01", most: int = 100) -> ExactDecimalField:
    limits = [MinValueValidator(Decimal(least)), MaxValueValidator(most)]
    return ExactDecimalField(label, decimal_places=2, default=Decimal(default), validators=limits)


class Thresholds(AppendOnlyModel):
    """A session is judged by the latest that had taken effect on its day. Each name begins with its detector's."""

    effective_from = models.DateField(_("in force from"))
    set_at = models.DateTimeField(_("set at"))
    set_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("set by")
    )
    reason = models.CharField(_("reason"), max_length=300)

    linked_quantity = _whole(_("least quantity between the two in a session"), 1)
    round_trip_minutes = _whole(_("most minutes between the two legs"), 30, 1440)
    round_trip_price_percent = _decimal(_("greatest difference in price (%)"), "0.1", least="0")
    round_trip_quantity_percent = _decimal(_("greatest difference in quantity (%)"), "10", least="0")
    withdrawal_seconds = _whole(_("most seconds from the trade to the withdrawal"), 30, 3600)
    withdrawal_quantity = _whole(_("least quantity withdrawn"), 100)
    withdrawal_multiple = _decimal(_("least multiple of the order that traded"), "5", most=1000)
    last_price_minutes = _whole(_("minutes before the close"), 60, 1440)
    last_price_percent = _decimal(_("least move of the last price (%)"), "2")
    last_price_amount = _decimal(_("least move of the last price (€/MWh)"), "0.25", least="0")
    otc_price_percent = _decimal(_("least distance from the book (%)"), "5")
    otc_price_amount = _decimal(_("least distance from the book (€/MWh)"), "0.50", least="0")
    order_ratio_orders = _whole(_("least number of orders and modifications"), 200)
    order_ratio_per_trade = _whole(_("least orders for each trade"), 100)

    class Meta:
        verbose_name = _("set of thresholds")
        verbose_name_plural = _("surveillance thresholds")
        default_permissions = ["view", "add"]

    def __str__(self) -> str:
        return str(self.effective_from)

    def labelled(self, detector: str) -> list[tuple[StrOrPromise, object]]:
        names = self.names_for(detector)
        return [(field.verbose_name, getattr(self, field.name)) for field in self._meta.fields if field.name in names]

    @classmethod
    def names_for(cls, detector: str) -> list[str]:
        return [field.name for field in cls._meta.fields if field.name.startswith(f"{detector}_")]

    @classmethod
    def names(cls) -> list[str]:
        return [name for detector in Detector for name in cls.names_for(detector)]


class AgentLink(models.Model):
    """What a supervisor knows to tie two agents together. Both days are included."""

    first = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    second = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("linked to"))
    ground = models.CharField(_("nature of the link"), max_length=200)
    valid_from = models.DateField(_("first day"))
    valid_until = models.DateField(_("last day"), null=True, blank=True)

    class Meta:
        verbose_name = _("link between agents")
        verbose_name_plural = _("links between agents")
        default_permissions = ["view", "add", "change"]
        constraints = [
            models.CheckConstraint(
                name="link_has_two_agents",
                condition=~models.Q(first=models.F("second")),
                violation_error_message=_("Choose two different agents."),
            ),
            models.CheckConstraint(
                name="link_ends_after_it_begins",
                condition=models.Q(valid_until=None) | models.Q(valid_until__gte=models.F("valid_from")),
                violation_error_message=_("The last day cannot be before the first."),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.first} – {self.second}"


class Examination(models.Model):
    """A closed session that the detectors have been through. To delete the row is to have it examined again."""

    session = models.OneToOneField(Session, models.PROTECT, primary_key=True, related_name="examination")
    at = models.DateTimeField()
    # Why it could not be done. Such a session is tried again.
    failure = models.TextField(blank=True)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return str(self.session)


class SurveillanceAlert(AppendOnlyModel):
    """What a detector found. `reporting.surveillance.evidence` writes and words the two frozen fields."""

    detector = models.CharField(_("pattern"), max_length=12, choices=Detector)
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("contract"))
    day = models.DateField(_("trading day"), db_index=True)
    # Tells it from the detector's other findings in that session.
    key = models.CharField(_("key"), max_length=80)
    at = models.DateTimeField(_("time of the event"))
    raised_at = models.DateTimeField(_("raised at"))
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    other_agent = models.ForeignKey(Agent, models.PROTECT, null=True, related_name="+", verbose_name=_("other agent"))
    evidence = models.JSONField(_("evidence"))
    thresholds = models.JSONField(_("thresholds"))

    class Meta:
        verbose_name = _("surveillance alert")
        verbose_name_plural = _("surveillance alerts")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(fields=["contract", "day", "detector", "key"], name="one_alert_for_a_finding")
        ]

    def __str__(self) -> str:
        return f"#{self.pk} {self.get_detector_display()}"

    @property
    def agents(self) -> list[Agent]:
        return [agent for agent in (self.agent, self.other_agent) if agent]


class SupervisionEntry(AppendOnlyModel):
    """The supervision's own audit trail. In the shared one, even a hidden entry would show as a gap in the numbers."""

    at = models.DateTimeField(_("market time"), db_index=True)
    user = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("user")
    )
    action = models.CharField(_("action"), max_length=80)
    subject_type = models.CharField(_("kind of record"), max_length=80)
    subject_id = models.CharField(_("record id"), max_length=40)
    subject_name = models.CharField(_("record"), max_length=200)
    details = models.TextField(_("details"))
    hash = models.CharField(_("hash"), max_length=64)

    class Meta:
        verbose_name = _("entry of the supervision's trail")
        verbose_name_plural = _("supervision's trail")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.action} {self.subject_name}"
