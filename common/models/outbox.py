import uuid

from django.db import models
from django.utils.translation import gettext_lazy as _


class OutboxMessage(models.Model):
    """Something to send, written with its cause. Its times are real ones: retries do not follow a test clock."""

    channel = models.CharField(_("channel"), max_length=20)
    destination = models.CharField(_("to"), max_length=254)
    subject = models.CharField(_("subject"), max_length=250)
    body = models.BinaryField()
    # The same on each attempt, so that a receiver can drop a repeat.
    key = models.CharField(_("key"), max_length=200, unique=True, default=uuid.uuid4)
    created_at = models.DateTimeField(_("written"))
    attempts = models.PositiveIntegerField(_("attempts"), default=0)
    next_attempt_at = models.DateTimeField(_("next attempt"), null=True)
    delivered_at = models.DateTimeField(_("delivered"), null=True)
    last_error = models.TextField(_("last error"), blank=True)

    class Meta:
        verbose_name = _("outgoing message")
        verbose_name_plural = _("outbox")
        default_permissions = ["view", "change"]
        indexes = [
            models.Index(fields=["channel", "id"], condition=~models.Q(next_attempt_at=None), name="outbox_waiting")
        ]

    def __str__(self) -> str:
        return f"{self.channel} {self.pk}"
