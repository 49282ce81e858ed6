"""The CCP's hard limits (futures annex, 4.3) and agents' own notice limits (rule 4.3.5.1)."""

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.formats import localize
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.fields import ExactDecimalField
from common.models import AppendOnlyModel
from common.triggers import reference_data
from products.models import Contract


@reference_data()
class CcpLimit(models.Model):
    """What the CCP gave for one session. Widenings are kept apart, so importing its file again undoes none."""

    contract = models.ForeignKey(Contract, models.PROTECT, verbose_name=_("contract"))
    day = models.DateField(_("trading day"))
    min_price = ExactDecimalField(_("lowest price"), decimal_places=3)
    max_price = ExactDecimalField(_("highest price"), decimal_places=3)
    max_quantity = models.PositiveIntegerField(_("maximum quantity"), null=True)

    class Meta:
        verbose_name = _("CCP limit")
        verbose_name_plural = _("CCP limits")
        default_permissions = ["view"]
        permissions = [
            ("import_ccplimit", "Can import the CCP's limits"),
            ("widen_ccplimit", "Can widen the CCP's limits, and decide requests to do so"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["day", "contract"], name="one_ccp_limit_a_day"),
            models.CheckConstraint(condition=Q(min_price__lte=F("max_price")), name="ccp_range_is_not_empty"),
        ]

    def __str__(self) -> str:
        return f"{self.contract} {self.day}"


@reference_data()
class Widening(AppendOnlyModel):
    """The price range after staff widened it, for the rest of that session."""

    limit = models.ForeignKey(CcpLimit, models.PROTECT, related_name="widenings", verbose_name=_("CCP limit"))
    min_price = ExactDecimalField(_("lowest price"), decimal_places=3)
    max_price = ExactDecimalField(_("highest price"), decimal_places=3)
    agreement = models.CharField(_("agreement with the CCP"), max_length=300)
    made_at = models.DateTimeField(_("made at"))
    made_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("made by")
    )

    class Meta:
        verbose_name = _("widening")
        verbose_name_plural = _("widenings")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.limit}: {localize(self.min_price)} – {localize(self.max_price)}"


class WideningRequest(models.Model):
    class Status(models.TextChoices):
        PENDING = "pending", _("Pending")
        GRANTED = "granted", _("Granted")
        DECLINED = "declined", _("Declined")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    limit = models.ForeignKey(CcpLimit, models.PROTECT, related_name="requests", verbose_name=_("CCP limit"))
    min_price = ExactDecimalField(_("lowest price"), decimal_places=3)
    max_price = ExactDecimalField(_("highest price"), decimal_places=3)
    reason = models.CharField(_("reason"), max_length=500)
    asked_at = models.DateTimeField(_("asked at"))
    asked_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("asked by")
    )
    status = models.CharField(_("status"), max_length=8, choices=Status, default=Status.PENDING)
    answer = models.CharField(_("answer"), max_length=300, blank=True)
    decided_at = models.DateTimeField(_("decided at"), null=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("decided by")
    )

    class Meta:
        verbose_name = _("request to widen limits")
        verbose_name_plural = _("requests to widen limits")
        default_permissions = ["view"]
        constraints = [
            models.UniqueConstraint(
                fields=["agent", "limit"], condition=Q(status="pending"), name="one_pending_widening_request"
            )
        ]

    def __str__(self) -> str:
        return f"{self.limit}, {self.agent}"


@reference_data()
class NoticeLimit(AppendOnlyModel):
    """An agent's own limits for a type of product, or for all. The latest that has taken effect holds."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("agent"))
    product_type = models.CharField(_("type of product"), max_length=60, blank=True)
    min_price = ExactDecimalField(_("lowest price"), decimal_places=3, null=True)
    max_price = ExactDecimalField(_("highest price"), decimal_places=3, null=True)
    max_quantity = models.PositiveIntegerField(_("maximum quantity"), null=True)
    effective_from = models.DateField(_("in force from"))
    set_at = models.DateTimeField(_("set at"))
    set_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("set by")
    )

    class Meta:
        verbose_name = _("agent's notice limit")
        verbose_name_plural = _("agents' notice limits")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.agent} {self.product_type or '*'} {self.effective_from}"
