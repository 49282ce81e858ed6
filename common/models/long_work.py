import uuid

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _


class LongTask(models.Model):
    """Something that a user asked for and that takes too long for a web request. See `common.long_work`."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting for a worker")
        RUNNING = "running", _("In progress")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    title = models.CharField(_("task"), max_length=300)
    kind = models.CharField(max_length=200)
    arguments = models.JSONField()
    # What the user must still hold when the work begins, and to see its result.
    permission = models.CharField(max_length=100)
    language = models.CharField(max_length=10)
    folder = models.UUIDField(default=uuid.uuid4)
    state = models.CharField(_("state"), max_length=7, choices=State, default=State.WAITING)
    attempt = models.PositiveSmallIntegerField(default=0)
    # These two are real time, not the market's.
    asked_at = models.DateTimeField(_("asked at"), auto_now_add=True)
    started_at = models.DateTimeField(null=True)
    summary = models.TextField(_("result"), blank=True)
    html = models.TextField(blank=True)
    # Names in the default storage, by the name that each is downloaded under.
    files = models.JSONField(default=dict)

    class Meta:
        verbose_name = _("background task")
        verbose_name_plural = _("background tasks")
        default_permissions = ["view"]

    def __str__(self) -> str:
        return self.title

    @property
    def is_open(self) -> bool:
        return self.state in (self.State.WAITING, self.State.RUNNING)
