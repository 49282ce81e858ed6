from django.conf import settings
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from agents.models import Agent
from common import clock
from common.models import AppendOnlyModel
from products.models import Contract

USER = settings.AUTH_USER_MODEL
# In place of a client's LEI: the participant itself.
OWN = ""


class Category(models.TextChoices):
    """Directive 2014/65/EU, article 58(4)."""

    INVESTMENT_FIRM = "investment_firm", _("Investment firms or credit institutions")
    INVESTMENT_FUND = "investment_fund", _("Investment funds")
    OTHER_FINANCIAL = "other_financial", _("Other financial institutions")
    COMMERCIAL = "commercial", _("Commercial undertakings")
    EMISSIONS_OPERATOR = "emissions_operator", _("Operators with obligations under Directive 2003/87/EC")


class HolderDeclaration(AppendOnlyModel):
    """The category of a participant, or of one of its clients. The latest counts."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("participant"))
    client = models.CharField(_("client's LEI"), max_length=20, blank=True)
    category = models.CharField(_("category"), max_length=20, choices=Category)
    declared_at = models.DateTimeField(_("declared at"))
    declared_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("declared by"))

    class Meta:
        verbose_name = _("category of a holder")
        verbose_name_plural = _("categories of holders")
        default_permissions = ["view", "add"]

    def __str__(self) -> str:
        return f"{self.agent} {self.client}".strip()


class StatedPosition(AppendOnlyModel):
    """What a participant says was held at a day's close: by a client or, with no client, by itself and all of them."""

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("participant"))
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("instrument"))
    client = models.CharField(_("client's LEI"), max_length=20, blank=True)
    day = models.DateField(_("day"))
    quantity = models.IntegerField(_("net quantity"))
    reason = models.TextField(_("reason"), blank=True)
    stated_at = models.DateTimeField(_("stated at"))
    stated_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("stated by"))

    class Meta:
        verbose_name = _("stated position")
        verbose_name_plural = _("stated positions")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.agent} {self.contract} {self.day}"


class ReportedDay(models.Model):
    """A business day whose reports have gone out."""

    segment = models.CharField(max_length=20)
    day = models.DateField()
    # The segment's standing trades up to that day, as reported. Any cancellation or late booking changes one of them.
    trades = models.PositiveBigIntegerField()
    last_trade = models.PositiveBigIntegerField()

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["segment", "day"], name="positions_reported_once_a_day")]

    def __str__(self) -> str:
        return f"{self.segment} {self.day}"


class PositionReportQuerySet(models.QuerySet["PositionReport"]):
    def with_state(self) -> "PositionReportQuerySet":
        same = {name: models.OuterRef(name) for name in ("agent", "segment", "day")}
        later = PositionReport.objects.filter(**same, version__gt=models.OuterRef("version"))
        return self.annotate(replaced=models.Exists(later))  # type: ignore[no-redef]


class PositionReport(AppendOnlyModel):
    class Cause(models.TextChoices):
        CLOSE = "close", _("Close of business")
        TRADES = "trades", _("A trade was cancelled or booked late")
        PARTICIPANT = "participant", _("Stated by the participant")

    class State(models.TextChoices):
        OPEN = "open", _("Open to correction")
        VALID = "valid", _("Valid")
        REPLACED = "replaced", _("Replaced")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("participant"))
    segment = models.CharField(_("segment"), max_length=20)
    day = models.DateField(_("day"), db_index=True)
    version = models.PositiveIntegerField(_("version"))
    cause = models.CharField(_("cause"), max_length=12, choices=Cause)
    made_at = models.DateTimeField(_("made at"))
    open_until = models.DateTimeField(_("open to correction until"))

    objects = PositionReportQuerySet.as_manager()
    # Given by `with_state`.
    replaced: bool

    class Meta:
        verbose_name = _("position report")
        verbose_name_plural = _("position reports")
        default_permissions = ["view"]
        permissions = [("export_operations", "Can export the record of operations")]
        constraints = [
            models.UniqueConstraint(fields=["agent", "segment", "day", "version"], name="position_report_is_unique")
        ]

    def __str__(self) -> str:
        return f"{self.agent} {self.day} v{self.version}"

    @property
    def state(self) -> "PositionReport.State":
        if self.replaced:
            return self.State.REPLACED
        return self.State.OPEN if clock.now() < self.open_until else self.State.VALID

    @property
    def state_label(self) -> StrOrPromise:
        return self.state.label


class ReportedPosition(AppendOnlyModel):
    report = models.ForeignKey(PositionReport, models.PROTECT, related_name="positions")
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("instrument"))
    client = models.CharField(_("client's LEI"), max_length=20, blank=True)
    quantity = models.IntegerField(_("net quantity"))

    class Meta:
        verbose_name = _("position")
        verbose_name_plural = _("positions")
        default_permissions = []
        ordering = ["pk"]
        constraints = [models.CheckConstraint(name="no_zero_position_is_reported", condition=~models.Q(quantity=0))]

    def __str__(self) -> str:
        return str(self.contract)

    @property
    def volume_mwh(self) -> int:
        return self.quantity * self.contract.volume_mwh


class LimitWarning(models.Model):
    """A spell that a net position spends near its limit, or over it."""

    class Level(models.TextChoices):
        NEAR = "near", _("Near the limit")
        OVER = "over", _("Over the limit")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+")
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+")
    level = models.CharField(max_length=4, choices=Level)
    began_at = models.DateTimeField()
    ended_at = models.DateTimeField(null=True)

    class Meta:
        default_permissions = []

    def __str__(self) -> str:
        return f"{self.agent} {self.contract}"

    @property
    def alert_key(self) -> str:
        return f"position_limit:{self.pk}"


class ReductionRequest(models.Model):
    class Status(models.TextChoices):
        OPEN = "open", _("Open")
        MET = "met", _("Met")
        LAPSED = "lapsed", _("Lapsed with the end of delivery")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("participant"))
    contract = models.ForeignKey(Contract, models.PROTECT, related_name="+", verbose_name=_("instrument"))
    position = models.IntegerField(_("net position when asked"))
    target = models.PositiveIntegerField(_("reduce to"))
    deadline = models.DateTimeField(_("deadline"))
    reason = models.TextField(_("reason"))
    made_at = models.DateTimeField(_("made at"))
    made_by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("made by"))
    status = models.CharField(_("status"), max_length=10, choices=Status, default=Status.OPEN)
    closed_at = models.DateTimeField(_("closed at"), null=True)

    class Meta:
        verbose_name = _("request to reduce")
        verbose_name_plural = _("requests to reduce")
        default_permissions = ["view", "add"]
        constraints = [
            models.UniqueConstraint(
                fields=["agent", "contract"], condition=models.Q(status="open"), name="one_open_request_to_reduce"
            )
        ]

    def __str__(self) -> str:
        return gettext("Request to reduce %s") % self.pk

    @property
    def overdue(self) -> bool:
        return self.status == self.Status.OPEN and clock.now() > self.deadline

    @property
    def alert_key(self) -> str:
        return f"reduction_overdue:{self.pk}"


class ReductionAnswer(AppendOnlyModel):
    request = models.ForeignKey(ReductionRequest, models.PROTECT, related_name="answers")
    at = models.DateTimeField(_("time"))
    by = models.ForeignKey(USER, models.PROTECT, null=True, related_name="+", verbose_name=_("user"))
    text = models.TextField(_("answer"))

    class Meta:
        verbose_name = _("answer")
        verbose_name_plural = _("answers")
        default_permissions = []
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.request)
