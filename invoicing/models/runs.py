from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from agents.models import Agent
from common.fields import ExactDecimalField


class InvoiceRun(models.Model):
    """A request that a worker prepare a month's drafts or issue them, and how far it has got."""

    class Step(models.TextChoices):
        PREPARE = "prepare", _("Preparing the drafts")
        ISSUE = "issue", _("Issuing")

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting for a worker")
        RUNNING = "running", _("Under way")
        DONE = "done", _("Done")
        STOPPED = "stopped", _("Stopped")

    month = models.DateField(_("month"))
    step = models.CharField(_("step"), max_length=10, choices=Step)
    # The preparation that finance reviewed: only what matches its drafts is issued. An automatic run has none.
    reviewed = models.ForeignKey("self", models.PROTECT, null=True, related_name="+", verbose_name=_("reviewed"))
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.WAITING)
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("requested by")
    )
    requested_at = models.DateTimeField(_("requested at"))
    # A worker's last sign of life: another takes over a run that has gone quiet.
    touched_at = models.DateTimeField(_("last progress"), null=True)
    agents_done = models.PositiveIntegerField(_("agents done"), default=0)
    agents_in_all = models.PositiveIntegerField(_("agents in all"), default=0)
    problems = models.JSONField(_("problems"), default=list)

    class Meta:
        verbose_name = _("monthly run")
        verbose_name_plural = _("monthly runs")
        ordering = ["-id"]
        default_permissions = []
        constraints = [
            models.UniqueConstraint(
                fields=["month"], condition=models.Q(state__in=["waiting", "running"]), name="one_open_run_a_month"
            )
        ]

    def __str__(self) -> str:
        return f"{self.month:%Y-%m}"

    @property
    def is_open(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RUNNING)


class PreparedDraft(models.Model):
    """What an agent's invoice came to when its month was last prepared. It is only for review."""

    run = models.ForeignKey(InvoiceRun, models.CASCADE, db_index=False, related_name="drafts")
    agent = models.ForeignKey(Agent, models.CASCADE, related_name="+")
    lines = models.JSONField(default=list)
    net = ExactDecimalField(decimal_places=2, default=0)
    vat = ExactDecimalField(decimal_places=2, default=0)
    total = ExactDecimalField(decimal_places=2, default=0)
    # Why it cannot be issued.
    problem = models.TextField(blank=True)
    fingerprint = models.CharField(max_length=64, blank=True)

    class Meta:
        default_permissions = []
        constraints = [models.UniqueConstraint(fields=["run", "agent"], name="one_draft_for_each_agent")]

    def __str__(self) -> str:
        return f"{self.run} {self.agent}"


class AutomaticIssue(models.Model):
    """If there is a row, each month is issued without review from this working day of the next."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    working_day = models.PositiveSmallIntegerField()

    class Meta:
        default_permissions = []
        constraints = [models.CheckConstraint(name="automatic_issue_is_set_once", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return str(self.working_day)
