from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class InvoiceRun(models.Model):
    """Finance's request that a worker issue a month, and how far it has got."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting for a worker")
        RUNNING = "running", _("Issuing")
        DONE = "done", _("Done")
        STOPPED = "stopped", _("Stopped")

    month = models.DateField(_("month"))
    state = models.CharField(_("state"), max_length=10, choices=State, default=State.WAITING)
    requested_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", verbose_name=_("requested by")
    )
    requested_at = models.DateTimeField(_("requested at"))
    # A worker's last sign of life: another takes over a run that has gone quiet.
    touched_at = models.DateTimeField(null=True)
    agents_done = models.PositiveIntegerField(default=0)
    agents_in_all = models.PositiveIntegerField(default=0)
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
