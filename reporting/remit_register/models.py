from django.conf import settings
from django.db import models
from django.db.models import Case, Exists, OuterRef, Q, Value, When
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.models import AppendOnlyModel, OutboxMessage


class State(models.TextChoices):
    """Of a file, and of a day: the first of these that applies."""

    FAILED = "failed", _("Could not be written")
    DUE = "due", _("To be written")
    REJECTED = "rejected", _("Rejected")
    GIVEN_UP = "given_up", _("Sending given up")
    INCOMPLETE = "incomplete", _("Incomplete")
    SENDING = "sending", _("In the outbox")
    SENT = "sent", _("Sent")
    ACCEPTED = "accepted", _("Accepted")
    EMPTY = "empty", _("Nothing to report")


TO_WRITE_AGAIN = (State.FAILED, State.REJECTED, State.GIVEN_UP, State.INCOMPLETE)
OUTSTANDING = (*TO_WRITE_AGAIN, State.DUE, State.SENDING)
REJECTED = Q(receipt=State.REJECTED)
GIVEN_UP = Q(message__delivered_at=None, message__next_attempt_at=None)


class RemitDayQuerySet(models.QuerySet["RemitDay"]):
    def with_state(self) -> "RemitDayQuerySet":
        files = RemitFile.objects.filter(day=OuterRef("pk"), replaced=False)
        tests = {
            State.FAILED: ~Q(error=""),
            State.DUE: Q(wanted=True),
            State.REJECTED: Exists(files.filter(REJECTED)),
            State.GIVEN_UP: Exists(files.filter(GIVEN_UP)),
            State.INCOMPLETE: Q(held_back__gt=0),
            State.SENDING: Exists(files.filter(message__delivered_at=None)),
            State.SENT: Exists(files.filter(receipt="")),
            State.ACCEPTED: Exists(files),
        }
        cases = [When(test, then=Value(state.value)) for state, test in tests.items()]
        return self.annotate(state=Case(*cases, default=Value(State.EMPTY.value)))

    def in_state(self, *states: str) -> "RemitDayQuerySet":
        return self.with_state().filter(Q(state__in=states))


class RemitDay(models.Model):
    """A calendar day that has ended."""

    day = models.DateField(_("day"), unique=True)
    due_on = models.DateField(_("due on"))
    wanted = models.BooleanField(_("wanted"), default=True)
    # In real time. Setting it claims the day for one worker, and spaces the attempts after a failure or a death.
    not_before = models.DateTimeField(_("not before"), null=True)
    error = models.TextField(_("error"), blank=True)
    # How many times it has been written.
    version = models.PositiveIntegerField(_("version"), default=0)
    written_at = models.DateTimeField(_("written"), null=True)
    # The id of the day's latest trade from outside the books that the register has noticed.
    last_trade = models.BigIntegerField(_("last trade"), default=0)
    held_back = models.PositiveIntegerField(_("records held back"), default=0)
    # What held records back the last time, as `reporting.remit` gave it.
    problems = models.JSONField(_("problems"), default=list)

    objects = RemitDayQuerySet.as_manager()

    class Meta:
        verbose_name = _("REMIT day")
        verbose_name_plural = _("REMIT register")
        default_permissions = ["view"]
        permissions = [("report_remitday", "Can record REMIT receipts and write a day again")]

    def __str__(self) -> str:
        return f"REMIT {self.day}"


class RemitFile(models.Model):
    day = models.ForeignKey(RemitDay, models.PROTECT, related_name="files", verbose_name=_("day"))
    name = models.CharField(_("file"), max_length=200, unique=True)
    # A name in the default storage.
    stored_as = models.CharField(max_length=100)
    sha256 = models.CharField("SHA-256", max_length=64)
    orders = models.PositiveIntegerField(_("order records"))
    trades = models.PositiveIntegerField(_("trade records"))
    message = models.OneToOneField(OutboxMessage, models.PROTECT, related_name="+")
    # Rejected or given up, and its day has been written again since.
    replaced = models.BooleanField(default=False)

    receipt = models.CharField(
        _("receipt"),
        max_length=8,
        blank=True,
        choices=[(each, each.label) for each in (State.ACCEPTED, State.REJECTED)],
    )
    receipt_reference = models.CharField(_("reference of the receipt"), max_length=100, blank=True)
    reason = models.TextField(_("reason"), blank=True)
    recorded_at = models.DateTimeField(_("recorded at"), null=True)
    recorded_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("recorded by")
    )

    class Meta:
        verbose_name = _("REMIT file")
        verbose_name_plural = _("REMIT files")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return self.name

    @property
    def state(self) -> State:
        if self.receipt:
            return State(self.receipt)
        if self.message.delivered_at:
            return State.SENT
        return State.SENDING if self.message.next_attempt_at else State.GIVEN_UP


class RemitShare(AppendOnlyModel):
    """An agent's records in a file, by their `RecordSeqNumber`. A later change of its codes cannot alter this."""

    file = models.ForeignKey(RemitFile, models.PROTECT, related_name="shares")
    agent = models.ForeignKey(Agent, models.PROTECT, related_name="+")
    orders = models.PositiveIntegerField()
    trades = models.PositiveIntegerField()
    # {"OrderReport": [1, 4], "TradeReport": [2]}
    numbers = models.JSONField()

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["file", "agent"], name="one_remit_share_for_an_agent")]

    def __str__(self) -> str:
        return f"{self.file_id} {self.agent_id}"
