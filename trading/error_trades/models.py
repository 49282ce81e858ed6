from datetime import datetime, timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common import clock
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from trading.models.trades import Trade

DECISION_PERIOD = timedelta(minutes=60)


def _user(label: Any) -> Any:
    return models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=label)


class ReviewQuerySet(models.QuerySet["PriceReview"]):
    def open(self) -> "ReviewQuerySet":
        return self.filter(status=PriceReview.Status.OPEN)

    def of_agent(self, agent_id: int) -> "ReviewQuerySet":
        return self.filter(models.Q(notifier_id=agent_id) | models.Q(counterparty_id=agent_id))


class PriceReview(models.Model):
    """A party's notice of an evident error in a trade's price, and what came of it (section 9.1 b)."""

    class Status(models.TextChoices):
        OPEN = "open", _("Under review")
        CANCELLED = "cancelled", _("Trade cancelled")
        STANDS = "stands", _("Trade stands")

    class Basis(models.TextChoices):
        CONSENT = "consent", _("The counterparty's consent")
        QUOTES = "quotes", _("Three outside quotes")
        CURVE = "curve", _("The theoretical curve")
        UNSETTLED = "unsettled", _("The trade could not be settled")

    trade = models.OneToOneField(Trade, models.PROTECT, related_name="price_review", verbose_name=_("trade"))
    notifier = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("reported by"))
    counterparty = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("counterparty"))
    text = models.TextField(_("the party's words"))
    notified_at = models.DateTimeField(_("reported at"))
    consents = models.BooleanField(_("the counterparty agrees"), null=True)

    status = models.CharField(_("status"), max_length=9, choices=Status, default=Status.OPEN)
    basis = models.CharField(_("basis"), max_length=9, choices=Basis, blank=True)
    curve_bid = ExactDecimalField(_("theoretical bid"), decimal_places=3, null=True)
    curve_ask = ExactDecimalField(_("theoretical ask"), decimal_places=3, null=True)
    curve_source = models.TextField(_("source of the curve"), blank=True)
    band_low = ExactDecimalField(_("lower edge"), decimal_places=3, null=True)
    band_high = ExactDecimalField(_("upper edge"), decimal_places=3, null=True)
    delay_reason = models.TextField(_("why it took longer"), blank=True)
    decided_at = models.DateTimeField(_("decided at"), null=True)
    decided_by = _user(_("decided by"))

    objects = ReviewQuerySet.as_manager()

    class Meta:
        verbose_name = _("error trade")
        verbose_name_plural = _("error trades")
        default_permissions = ["view"]
        permissions = [("decide_pricereview", "Can review and decide error trades")]
        constraints = [
            models.CheckConstraint(
                name="closed_review_has_a_basis",
                condition=models.Q(status="open") | (models.Q(decided_at__isnull=False) & ~models.Q(basis="")),
            )
        ]

    def __str__(self) -> str:
        return _("Review of %s") % self.trade

    @property
    def deadline(self) -> datetime:
        return self.trade.time + DECISION_PERIOD

    @property
    def seconds_left(self) -> int:
        return max(int((self.deadline - clock.now()).total_seconds()), 0)


class OutsideQuote(models.Model):
    """Asked of a participant that is no party. It has prices once it is answered."""

    review = models.ForeignKey(PriceReview, models.PROTECT, related_name="quotes")
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("participant"))
    asked_at = models.DateTimeField(_("asked at"))
    bid = ExactDecimalField(_("bid"), decimal_places=3, null=True)
    ask = ExactDecimalField(_("ask"), decimal_places=3, null=True)
    answered_at = models.DateTimeField(_("answered at"), null=True)
    entered_by = _user(_("entered by"))

    class Meta:
        verbose_name = _("outside quote")
        verbose_name_plural = _("outside quotes")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["review", "agent"], name="participant_is_asked_once")]

    def __str__(self) -> str:
        return str(self.agent)


class Correction(models.Model):
    """The desk's notice that it entered an order for the wrong participant (section 9.1 a)."""

    class Status(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        AUTHORISED = "authorised", _("Authorised")
        DECLINED = "declined", _("Declined")

    original = models.ForeignKey(Trade, models.PROTECT, related_name="corrections", verbose_name=_("trade"))
    buyer = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("right buyer"))
    seller = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("right seller"))
    reason = models.TextField(_("what went wrong"))
    notified_at = models.DateTimeField(_("reported at"))
    notified_by = _user(_("reported by"))

    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.WAITING)
    answer = models.TextField(_("why it was declined"), blank=True)
    replacement = models.OneToOneField(
        Trade, models.PROTECT, null=True, related_name="correction", verbose_name=_("new trade")
    )
    decided_at = models.DateTimeField(_("decided at"), null=True)
    decided_by = _user(_("decided by"))

    class Meta:
        verbose_name = _("correction of a participant")
        verbose_name_plural = _("corrections of participants")
        default_permissions = ["view"]
        permissions = [
            ("report_correction", "Can report a wrong participant"),
            ("decide_correction", "Can authorise the correction of a participant"),
        ]
        constraints = [
            models.UniqueConstraint(
                fields=["original"], condition=~models.Q(status="declined"), name="one_correction_of_a_trade"
            )
        ]

    def __str__(self) -> str:
        return _("Correction of %s") % self.original


class UnsettledTrade(AppendOnlyModel):
    """A trade that was cancelled because it could not be settled (section 5.1.1.2.3)."""

    trade = models.OneToOneField(Trade, models.PROTECT, related_name="+", verbose_name=_("trade"))
    reason = models.TextField(_("why it cannot be settled"))
    at = models.DateTimeField(_("cancelled at"))
    cancelled_by = _user(_("cancelled by"))

    class Meta:
        verbose_name = _("trade that could not be settled")
        verbose_name_plural = _("trades that could not be settled")
        default_permissions = ["view"]
        permissions = [("cancel_unsettledtrade", "Can cancel a trade that cannot be settled")]

    def __str__(self) -> str:
        return str(self.trade)
