from pathlib import Path

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.models import OutboxMessage
from products.venues import all_segments
from trading.models import Book, DailyPrice


class CcpLink(models.Model):
    """One segment's stream of messages. Its row is the lock under which they are numbered."""

    class Route(models.TextChoices):
        FOLDER = "folder", _("Folder")
        HTTPS = "https", _("Signed HTTPS call")

    segment = models.CharField(_("segment"), max_length=20, unique=True)
    name = models.CharField(_("CCP"), max_length=100)
    route = models.CharField(_("sent by"), max_length=6, choices=Route)
    answer_minutes = models.PositiveSmallIntegerField(_("minutes to acknowledge"))
    starts_on = models.DateField(_("first trading day"))
    running = models.BooleanField(_("running"), default=True)
    # The first day has come, and the CCP has been told who the agents are.
    begun = models.BooleanField(default=False)
    last_number = models.PositiveBigIntegerField(_("messages"), default=0)
    # Ids, up to which the collector has looked.
    last_otc_trade = models.BigIntegerField(default=0)
    last_cancellation = models.BigIntegerField(default=0)

    class Meta:
        verbose_name = _("CCP link")
        verbose_name_plural = _("CCP links")
        default_permissions = ["view", "change"]

    def __str__(self) -> str:
        return str(all_segments().get(self.segment, self.segment))

    @property
    def outgoing_folder(self) -> Path:
        return settings.OUTBOX_DIR / "ccp" / self.segment

    @property
    def incoming_folder(self) -> Path:
        return settings.INBOX_DIR / "ccp" / self.segment


class CcpBookMark(models.Model):
    """How far a book has been followed: the place in its journal, and the number of its last trade."""

    # A constraint would make the collector take a share of the lock that order entry needs.
    book = models.OneToOneField(Book, models.DO_NOTHING, primary_key=True, db_constraint=False, related_name="ccp_mark")
    sequence = models.BigIntegerField(default=0)
    last_trade = models.BigIntegerField(default=0)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.pk)


class CcpSentPrice(models.Model):
    price = models.OneToOneField(DailyPrice, models.PROTECT, primary_key=True, related_name="sent_to_ccp")

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return str(self.pk)


class CcpMessage(models.Model):
    class Kind(models.TextChoices):
        AGENTS = "agents", _("All agents")
        ADMISSIONS = "admissions", _("Admissions")
        WITHDRAWALS = "withdrawals", _("Withdrawals")
        TRADES = "trades", _("Trades")
        CANCELLATIONS = "cancellations", _("Cancellations")
        LAST_PRICES = "last_prices", _("Last prices")

    class Status(models.TextChoices):
        OPEN = "open", _("Not acknowledged")
        ACCEPTED = "accepted", _("Accepted")
        REFUSED = "refused", _("Refused")
        CLOSED = "closed", _("Settled by hand")

    link = models.ForeignKey(CcpLink, models.PROTECT, related_name="messages", verbose_name=_("segment"))
    number = models.PositiveBigIntegerField(_("number"))
    kind = models.CharField(_("holds"), max_length=15, choices=Kind)
    count = models.PositiveIntegerField(_("items"))
    written_at = models.DateTimeField(_("written"))
    body = models.TextField()
    # The latest, if it has been sent again.
    delivery = models.OneToOneField(OutboxMessage, models.PROTECT, related_name="+")
    status = models.CharField(_("status"), max_length=8, choices=Status, default=Status.OPEN, db_index=True)
    answered_at = models.DateTimeField(_("answered"), null=True)
    reason = models.TextField(_("reason"), blank=True)

    class Meta:
        verbose_name = _("message to the CCP")
        verbose_name_plural = _("messages to the CCP")
        default_permissions = ["view"]
        constraints = [models.UniqueConstraint(fields=["link", "number"], name="ccp_message_number_is_unique")]

    def __str__(self) -> str:
        return f"{self.link.segment} {self.number}"

    @property
    def file_name(self) -> str:
        return f"{self.link.segment}-{self.number:010}.json"


class CcpReconciliation(models.Model):
    """One list of the CCP's, compared with that day's trades. A later list of the day takes its place."""

    class Status(models.TextChoices):
        AGREED = "agreed", _("Agrees")
        DIFFERS = "differs", _("Differs")
        REPLACED = "replaced", _("Replaced by a later list")
        CLOSED = "closed", _("Settled by hand")

    link = models.ForeignKey(CcpLink, models.PROTECT, related_name="reconciliations", verbose_name=_("segment"))
    day = models.DateField(_("trading day"))
    compared_at = models.DateTimeField(_("compared"))
    ours = models.PositiveIntegerField(_("trades here"))
    theirs = models.PositiveIntegerField(_("trades at the CCP"))
    differing = models.PositiveIntegerField(_("differences"))
    # Of both sides, so that a list that comes twice is known.
    digest = models.CharField(max_length=64)
    status = models.CharField(_("status"), max_length=8, choices=Status, db_index=True)
    resent_at = models.DateTimeField(_("sent again"), null=True)
    note = models.TextField(_("how it was settled"), blank=True)

    class Meta:
        verbose_name = _("reconciliation")
        verbose_name_plural = _("reconciliations with the CCP")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return f"{self.link.segment} {self.day}"


class CcpDifference(models.Model):
    class Kind(models.TextChoices):
        MISSING = "missing", _("The CCP lacks it")
        TERMS = "terms", _("Other terms")
        CANCELLED = "cancelled", _("Cancelled here")
        UNKNOWN = "unknown", _("No such trade that day")

    reconciliation = models.ForeignKey(CcpReconciliation, models.PROTECT, related_name="differences")
    reference = models.CharField(_("trade id"), max_length=64)
    kind = models.CharField(_("difference"), max_length=9, choices=Kind)
    ours = models.TextField(_("here"), blank=True)
    theirs = models.TextField(_("at the CCP"), blank=True)

    class Meta:
        default_permissions = ()

    def __str__(self) -> str:
        return self.reference


class CcpIntervention(models.Model):
    """A time in which the CCP trades as an agent, to resolve a member's default (annex 5.5)."""

    segment = models.CharField(_("segment"), max_length=20)
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+", verbose_name=_("the CCP as an agent"))
    request = models.CharField(_("the CCP's request"), max_length=200)
    announced = models.BooleanField(_("announced"))
    began_at = models.DateTimeField(_("began"))
    ended_at = models.DateTimeField(_("ended"), null=True)

    class Meta:
        verbose_name = _("intervention of the CCP")
        verbose_name_plural = _("interventions of the CCP")
        default_permissions = ["view", "change"]
        constraints = [
            models.UniqueConstraint(
                fields=["segment"], condition=models.Q(ended_at=None), name="one_ccp_intervention_at_a_time"
            )
        ]

    def __str__(self) -> str:
        return f"{self.agent} ({self.segment})"
